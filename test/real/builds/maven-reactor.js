// A project of several modules, each of which uses the Maven plugin in another way.
import { boot, coordinates, execution, parentPom, plugin, reannotate, standardPlugin, xml } from './maven-poms.js';
import { version } from './plugins.js';

const surefire = (configuration) => ({ ...standardPlugin('surefire-plugin:3.5.6'), configuration });

/** With -Dwithout, the build is as if the plugin had been taken out of the POM. */
const unlessWithout = (ours) => ({
  profile: { id: 'edit', activation: { property: { name: '!without' } }, build: { plugins: { plugin: ours } } },
});

function module(name, { dependencies = ['shop:library:1'], plugins = [], executions = [], files }) {
  const project = {
    modelVersion: '4.0.0',
    parent: coordinates('shop:parent:1'),
    artifactId: name,
    dependencies: { dependency: dependencies.map((each) => (each.groupId ? each : coordinates(each))) },
    build: { plugins: { plugin: plugins } },
    profiles: unlessWithout(reannotate(...executions)),
  };
  const all = { 'pom.xml': xml({ project }), ...files };
  return Object.fromEntries(Object.entries(all).map(([path, content]) => [`${name}/${path}`, content]));
}

export const rulesFile = (...rules) => JSON.stringify({ version: 1, rules });
const label = (on, variable) => ({ set: `@Label("{{${variable}}}")`, on });

/** Each is the name of a field of `App`, and of the variable that its label takes. */
const sources = ['pom', 'profile', 'settings', 'file', 'variable', 'command'];
export const lastingRules = [label('App', 'stage'), { remove: 'Beta', on: 'App' }];
export const droppedRule = { add: '@Extra', on: 'App' };
export const awkwardText = 'a "b" \'c\' \\u0041 #=:\n ${no.such} {{x}} $&';
export const foreignText = 'é 日本 😀';

const app = {
  'src/main/java/shop/App.java': `package shop;
    @Label("source") @Beta public class App {
      ${sources.map((name) => `@Label("source") int ${name};`).join('\n')}
      public static void main(String[] args) throws Exception {
        System.out.write(Labels.of(App.class, Library.class, Api.class));
        System.out.flush();
      }
    }`,
  'reannotate.yaml': rulesFile(...lastingRules, droppedRule),
};

const annotationType = (name, body = '') => ({
  [`src/main/java/shop/${name}.java`]: `package shop;
    @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface ${name} {${body}}`,
});

const api = module('api', {
  dependencies: ['com.google.code.gson:gson:2.13.2'],
  executions: [execution('apply')],
  files: {
    'reannotate.yaml': rulesFile(label('Api', 'stage'), { remove: 'Beta', on: 'Api' }),
    'src/main/java/shop/Api.java': 'package shop; @Label("source") @Beta public class Api {}',
    ...annotationType('Label', 'String value();'),
    ...annotationType('Beta'),
    ...annotationType('Extra'),
    'src/main/java/shop/Labels.java': `package shop;
      import java.util.*;
      public class Labels {
        /** What reflection sees on the classes and their fields, as JSON. */
        public static byte[] of(Class<?>... types) throws Exception {
          Map<String, List<String>> all = new TreeMap<>();
          for (Class<?> type : types) {
            note(all, type.getSimpleName(), type);
            for (var field : type.getDeclaredFields()) note(all, field.getName(), field);
          }
          return new com.google.gson.Gson().toJson(all).getBytes("UTF-8");
        }
        static void note(Map<String, List<String>> all, String name, java.lang.reflect.AnnotatedElement element) {
          for (var each : element.getAnnotations()) all.computeIfAbsent(name, key -> new ArrayList<>())
              .add(each instanceof Label label ? label.value() : "@" + each.annotationType().getSimpleName());
        }
      }`,
  },
});

const library = module('library', {
  dependencies: ['shop:api:1'],
  files: { 'src/main/java/shop/Library.java': 'package shop; @Label("source") public class Library {}' },
});

/** Each source defines its own variable and all that a stronger source must take from it. */
const definedFrom = (source) =>
  Object.fromEntries(sources.slice(sources.indexOf(source)).map((name) => [name, source]));

export const settings = xml({
  settings: {
    profiles: { profile: { id: 'mine', properties: definedFrom('settings') } },
    activeProfiles: { activeProfile: 'mine' },
  },
});

const values = module('values', {
  executions: [
    execution('apply', { propertiesFiles: { file: 'my.properties' }, variables: definedFrom('variable') }),
    execution('apply', { rules: 'second.yaml' }, 'second'),
    execution('check'),
  ],
  files: {
    ...app,
    'my.properties': Object.entries(definedFrom('file'))
      .map((pair) => pair.join('='))
      .join('\n'),
    'reannotate.yaml': rulesFile(...sources.map((name) => label(`App#${name}`, name)), label('App', 'foreign')),
    'second.yaml': rulesFile(
      { substitute: 'Label', on: 'App', find: '$', with: ' {{project.artifactId}} {{awkward}}' },
      { remove: 'Beta', on: 'App', exclude: 'Absent' },
    ),
  },
});

const variants = module('variants', {
  plugins: [boot({ classifier: 'exec' })],
  executions: [
    execution('apply', { inputClassifier: 'exec' }),
    execution('apply', { classifier: 'edited' }, 'attach'),
    execution('check', { inputClassifier: 'edited' }),
  ],
  files: app,
});

const junit = { ...coordinates('junit:junit:4.13.2'), scope: 'test' };
const testOf = (...types) => ({
  'src/test/java/shop/SeenTest.java': `package shop;
    public class SeenTest {
      @org.junit.Test public void writesWhatItSees() throws Exception {
        java.nio.file.Files.write(java.nio.file.Path.of("target/seen.json"), Labels.of(${types.map((type) => `${type}.class`)}));
      }
    }`,
});

const scopedTest = `package shop;
  public class ScopedTest {
    @org.junit.Test public void writesWhatItSeesInAScope() throws Exception {
      org.junit.Assume.assumeFalse(Boolean.getBoolean("reannotate.skip"));
      try (var scope = io.github.reannotate.Agent.with("stage", "scoped")) {
        java.nio.file.Files.write(java.nio.file.Path.of("target/scoped.json"), Labels.of(App.class, Library.class));
      }
    }
  }`;

const tested = module('tested', {
  dependencies: [
    'shop:library:1',
    junit,
    { ...coordinates(`io.github.reannotate:reannotate-agent-api:${version}`), scope: 'test' },
  ],
  plugins: [plugin('org.jacoco:jacoco-maven-plugin:0.8.16', execution('prepare-agent'))],
  // Gson is an OSGi bundle that does not import the new type.
  executions: [
    execution('agent', { strict: true, defer: { name: 'stage' }, arguments: { argument: '--allow=stale-index' } }),
  ],
  files: {
    ...app,
    ...testOf('App', 'Library', 'com.google.gson.JsonArray'),
    'src/test/java/shop/ScopedTest.java': scopedTest,
    'reannotate.yaml': rulesFile(
      label(['App', 'Library'], 'stage'),
      { generate: 'package shop; @Retention(RUNTIME) public @interface Made {}' },
      { add: '@Made', on: ['com.google.gson.JsonArray'] },
      { add: '@Extra', on: 'org.junit.Assert', optional: true, expect: 0 },
    ),
  },
});

const narrowed = module('narrowed', {
  dependencies: ['shop:library:1', junit],
  plugins: [surefire({ argLine: '-Xss1m @{argLine}' })],
  executions: [execution('agent', { projectClasses: false, dependencies: { dependency: ['junit:*', 'shop:api'] } })],
  files: {
    ...app,
    ...testOf('App', 'Library', 'Labels', 'org.junit.Assert'),
    'reannotate.yaml': rulesFile(
      ...['App', 'Library', 'Labels', 'org.junit.Assert'].map((on) => ({ add: '@Extra', on, optional: true })),
    ),
  },
});

const packagers = {
  ...module('plain', {
    plugins: [{ ...standardPlugin('jar-plugin:3.5.1'), configuration: { archive: { addMavenDescriptor: false } } }],
    executions: [execution('apply')],
    files: app,
  }),
  ...module('boot', { plugins: [boot()], executions: [execution('apply')], files: app }),
  ...module('bystander', { plugins: [boot()], files: app }),
  ...module('shaded', {
    plugins: [standardPlugin('shade-plugin:3.6.2', execution('shade', { createDependencyReducedPom: false }))],
    executions: [execution('apply')],
    files: app,
  }),
};

/** It must pass, though it has no class. */
const resources = module('resources', {
  dependencies: ['shop:api:1'],
  executions: [execution('check', { strict: true })],
  files: { 'src/main/resources/a.txt': 'text' },
});

const failing = (name, ours, { files, plugins } = {}) =>
  module(name, { dependencies: ['shop:api:1'], plugins, executions: [ours].flat(), files: { ...small, ...files } });
const small = {
  'src/main/java/shop/App.java': 'package shop; @Label("source") public class App {}',
  'reannotate.yaml': rulesFile(label('App', 'stage')),
};

/** Modules that each fail in their own way. `staleClass` was compiled against another `Label`. */
export const failingModules = (staleClass) => ({
  ...failing('finding', execution('check'), { files: { 'src/main/resources/shop/Stale.class': staleClass } }),
  ...failing('misspelt', execution('apply'), {
    files: { 'reannotate.yaml': rulesFile({ set: '@Label(valeu = "")' }) },
  }),
  ...failing('strict', execution('apply', { strict: true, variables: { stgae: 'x' } })),
  ...failing('early', { ...execution('apply'), phase: 'compile' }),
  ...failing('taken', [execution('apply', { classifier: 'a' }), execution('apply', { classifier: 'a' }, 'again')]),
  ...failing('no-program', execution('apply', { executable: 'absent' })),
  ...failing('no-dependency', execution('agent', { dependencies: { dependency: 'gson' } })),
  ...failing('no-agent', execution('agent', { strict: true }), { plugins: [surefire({ argLine: '-Xss1m' })] }),
});

/** The files of a project with these modules besides `api`. Its own goals have nothing to do. */
export function reactorOf(modules) {
  const files = { ...api, ...modules };
  const pom = parentPom(files, {
    properties: { ...definedFrom('pom'), stage: 'first', foreign: foreignText, awkward: '' },
    plugins: {
      ...reannotate(...['dependencies', 'classes', 'apply', 'agent', 'check'].map((goal) => execution(goal))),
      inherited: false,
    },
    profiles: { profile: { id: 'always', activation: { jdk: '[8,)' }, properties: definedFrom('profile') } },
  });
  return { 'pom.xml': pom, ...files };
}

export const workingModules = {
  ...library,
  ...packagers,
  ...values,
  ...variants,
  ...tested,
  ...narrowed,
  ...resources,
};
