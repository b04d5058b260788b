// Which module of the JDK a type is in. Only modules whose types are likely to occur in annotations are listed.

/** Each module with its packages. A package also stands for its subpackages, and the longest match wins. */
const packagesByModule = {
  'java.base': 'java javax.crypto javax.net javax.security.auth javax.security.cert',
  'java.compiler': 'javax.annotation.processing javax.lang.model javax.tools',
  'java.datatransfer': 'java.awt.datatransfer',
  'java.desktop':
    'java.applet java.awt java.beans javax.accessibility javax.imageio javax.print javax.sound javax.swing',
  'java.instrument': 'java.lang.instrument',
  'java.logging': 'java.util.logging',
  'java.management': 'java.lang.management javax.management',
  'java.management.rmi': 'javax.management.remote.rmi',
  'java.naming': 'javax.naming',
  'java.net.http': 'java.net.http',
  'java.prefs': 'java.util.prefs',
  'java.rmi': 'java.rmi javax.rmi.ssl',
  'java.scripting': 'javax.script',
  'java.security.jgss': 'javax.security.auth.kerberos org.ietf.jgss',
  'java.security.sasl': 'javax.security.sasl',
  'java.sql': 'java.sql javax.sql',
  'java.sql.rowset': 'javax.sql.rowset',
  'java.transaction.xa': 'javax.transaction.xa',
  'java.xml':
    'javax.xml.catalog javax.xml.datatype javax.xml.namespace javax.xml.parsers javax.xml.stream javax.xml.transform ' +
    'javax.xml.validation javax.xml.xpath org.w3c.dom org.xml.sax',
  'java.xml.crypto': 'javax.xml.crypto',
  'jdk.jfr': 'jdk.jfr',
};

const transitiveByModule = new Map([
  ['java.desktop', ['java.datatransfer', 'java.xml']],
  ['java.management.rmi', ['java.management', 'java.rmi']],
  ['java.se', Object.keys(packagesByModule).filter((name) => name.startsWith('java.'))],
  ['java.sql', ['java.logging', 'java.transaction.xa', 'java.xml']],
  ['java.sql.rowset', ['java.logging', 'java.naming', 'java.sql']],
  ['java.xml.crypto', ['java.xml']],
  ['jdk.compiler', ['java.compiler']],
  ['jdk.management', ['java.management']],
  ['jdk.management.jfr', ['java.management', 'jdk.jfr']],
]);

export function jdkModuleOf(type: string): string | undefined {
  const matches = Object.entries(packagesByModule).flatMap(([module, packages]) =>
    packages.split(' ').flatMap((name) => (type.startsWith(`${name}.`) ? { module, name } : [])),
  );
  return matches.sort((a, b) => b.name.length - a.name.length)[0]?.module;
}

/** What a module of the JDK `requires transitive`. Undefined for another module, such as `java.xml.bind`. */
export function impliedByJdkModule(name: string): readonly string[] | undefined {
  const isOfJdk = Object.hasOwn(packagesByModule, name) || name.startsWith('jdk.');
  return transitiveByModule.get(name) ?? (isOfJdk ? [] : undefined);
}
