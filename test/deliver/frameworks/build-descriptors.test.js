// Each descriptor draws a warning for the annotations that it is made from, and for no other.
import { beforeAll, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { bundleManifest, commandIn, jarWith, textAt } from '../../support/bundles.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';

const types = {
  Component: 'org.osgi.service.component.annotations',
  ComponentPropertyType: 'org.osgi.service.component.annotations',
  Mojo: 'org.apache.maven.plugins.annotations',
  Plugin: 'org.apache.logging.log4j.core.config.plugins',
  PluginAliases: 'org.apache.logging.log4j.core.config.plugins',
  WebServlet: 'jakarta.servlet.annotation',
  HandlesTypes: 'jakarta.servlet.annotation',
  Resource: 'jakarta.annotation',
};
let classes;
beforeAll(async () => {
  const declarations = Object.entries(types).map(([name, packageName]) => [
    `${packageName.replaceAll('.', '/')}/${name}.java`,
    `public @interface ${name} {}`,
  ]);
  classes = await judge.compile({
    ...Object.fromEntries(declarations),
    'app/Ranked.java': `@${types.Component}.ComponentPropertyType public @interface Ranked {}`,
    'app/A.java': 'class A { int f; } class B {}',
  });
});

const plain = (files) => () => jarWith(files, classes, /^app/);
const complete = (element) =>
  `<${element} version="6.0"\n metadata-complete='true'><servlet-class> app.A </servlet-class>`;
const war = (xml) => () =>
  jarWith({
    'WEB-INF/web.xml': xml,
    'WEB-INF/classes/app/A.class': filesIn(classes)['app/A.class'],
    'WEB-INF/lib/b.jar': jarWith({}, classes, /app.B/),
  });
const inputs = {
  components: plain({
    ...bundleManifest('app', 'Service-Component: OSGI-INF/*.xml'),
    'OSGI-INF/a.xml': '<scr:component><implementation class="app.A"/></scr:component>',
  }),
  maven: plain({ 'META-INF/maven/plugin.xml': '<plugin>old</plugin>' }),
  log4j: plain({ 'META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat': '' }),
  war: war(complete('web-app')),
  openWar: war(`<!-- ${complete('web-app')} --><web-app metadata-complete="false">`),
  fragment: plain({ 'META-INF/web-fragment.xml': complete('web-fragment') }),
  bare: plain({}),
};

async function warningsOf(input, rule, output = temporary('out.jar')) {
  const { diagnostics } = await rewrite(temporary('in.jar', inputs[input]()), rule, { classpath: classes, output });
  return diagnostics.filter(({ severity }) => severity === 'warning');
}

test.each([
  ['components', '@Component', 'app.A', 'a.xml'],
  ['components', '@Ranked', 'app.A', 'a.xml'],
  ['components', '@Component', 'app.B', 'MANIFEST.MF'],
  ['components', '@Ranked', 'app.B'],
  ['components', '@Deprecated', 'app.A'],
  ['maven', '@Mojo', 'app.A', 'plugin.xml'],
  ['maven', '@Component', 'app.A'],
  ['log4j', '@Plugin', 'app.A', 'Log4j2Plugins.dat'],
  ['log4j', '@PluginAliases', 'app.A#f'],
  ['war', '@WebServlet', 'app.A', 'web.xml'],
  ['war', '@WebServlet', 'app.B', 'web.xml'],
  ['war', '@Resource', 'app.A', 'web.xml'],
  ['war', '@Resource', 'app.B'],
  ['war', '@HandlesTypes', 'app.A'],
  ['openWar', '@WebServlet', 'app.A'],
  ['fragment', '@WebServlet', 'app.B', 'web-fragment.xml'],
  ['bare', '@WebServlet', 'app.A'],
])('%s: %s on %s', async (input, add, on, ...files) => {
  const warnings = await warningsOf(input, { add, on });
  expect(warnings.map(({ source }) => source.split('/').at(-1))).toEqual(files);
});

test.skipIf(process.platform === 'win32')('the command in a warning changes the file in the archive', async () => {
  const output = temporary('out.jar');
  const [warning] = await warningsOf('maven', { add: '@Mojo', on: 'app.A' }, output);
  const editor = temporary('editor', '#!/bin/sh\necho new >"$1"\n');
  const env = { JAR: output, EDITOR: editor, PATH: `${judge.home}/bin:${process.env.PATH}` };
  await run('sh', ['-c', `chmod +x "$EDITOR" && ${commandIn(warning)}`], { cwd: folderWith({}), env });
  expect(textAt(output, 'META-INF/maven/plugin.xml')).toBe('new\n');
});
