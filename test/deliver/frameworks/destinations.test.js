// What each framework says when the edit goes where no file of the input can change.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { soundIndexes } from '../../fuzz/jandex.js';
import { bundleManifest, jarWith } from '../../support/bundles.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { rawEntries } from '../../support/zip.js';

const declared = (name, meta = '') => [
  `${name.replaceAll('.', '/')}.java`,
  `${meta} @Retention(RUNTIME) public @interface ${name.split('.').at(-1)} { String value() default ""; }`,
];
const classes = await judge.compile({
  ...Object.fromEntries([
    declared('org.springframework.stereotype.Indexed'),
    declared('org.springframework.stereotype.Component', '@Indexed'),
    declared('org.springframework.boot.autoconfigure.condition.ConditionalOnClass'),
    declared('org.springframework.boot.autoconfigure.AutoConfiguration', '@org.springframework.stereotype.Component'),
    declared('jakarta.persistence.Entity'),
    declared('javax.inject.Named'),
    declared('jakarta.enterprise.context.Dependent'),
    declared('jakarta.servlet.annotation.WebServlet'),
    declared('org.atteo.classindex.IndexAnnotated'),
    declared('org.apache.logging.log4j.core.config.plugins.Plugin'),
    declared('org.apache.maven.plugins.annotations.Mojo'),
    declared('org.osgi.service.component.annotations.Reference'),
    declared('marks.Listed', '@org.atteo.classindex.IndexAnnotated'),
    declared('marks.Mark'),
    declared('app.Own'),
  ]),
  'app/A.java': '@Own("old") class A { int f; }',
  'scanned/Bean.java': `@org.springframework.stereotype.Component class Bean {} @jakarta.persistence.Entity class Row {}
    @org.springframework.boot.autoconfigure.AutoConfiguration class Auto {} class Plain {}`,
});
const classA = filesIn(classes)['app/A.class'];

const inputs = {
  'jandex.idx': { 'META-INF/jandex.idx': soundIndexes([classA]).at(-1), 'META-INF/beans.xml': '' },
  'spring.components': { 'META-INF/spring.components': '' },
  'spring-autoconfigure-metadata.properties': { 'META-INF/spring-autoconfigure-metadata.properties': '' },
  'javax.inject.Named': { 'META-INF/sisu/javax.inject.Named': '' },
  'marks.Listed': {},
  'MANIFEST.MF': bundleManifest('app'),
  'Log4j2Plugins.dat': { 'META-INF/org/apache/logging/log4j/core/config/plugins/Log4j2Plugins.dat': '' },
  'plugin.xml': { 'META-INF/maven/plugin.xml': '' },
  'web-fragment.xml': { 'META-INF/web-fragment.xml': '<web-fragment metadata-complete="true">' },
  'a.xml': {
    ...bundleManifest('app', 'Service-Component: a.xml', 'DynamicImport-Package: *'),
    'a.xml': '<implementation class="app.A"/>',
  },
  'A__BeanDefinitions.class': { 'app/A__BeanDefinitions.class': filesIn(classes)['app/Own.class'] },
  'A_Bean.class': { 'app/A_Bean.class': filesIn(classes)['app/Own.class'] },
  '$A$Definition.class': { 'app/$A$Definition.class': filesIn(classes)['app/Own.class'] },
};

async function deliver(destination, input, rules, options) {
  const path = temporary('patch.jar');
  const { diagnostics, updates } = await rewrite(input, rules, { classpath: classes, [destination]: path, ...options });
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  return { path, updates, warnings };
}
const jarOf = (file) => temporary('app.jar', jarWith(inputs[file], classes, /^app/));
const adding = (type) => ({ add: `@${type}`, on: 'app.A' });
const warningAt = (file, message) => ({ code: 'stale-index', source: expect.stringContaining(file), message });
const toldToRewrite = expect.stringMatching(
  /cannot change that file, so use --output or --in-place, which updates it$/,
);

describe.each(['overlay', 'agent'])('with an %s', (destination) => {
  test.each([
    ['jandex.idx', 'marks.Mark'],
    ['marks.Listed', 'marks.Listed'],
  ])('%s is not updated, and the warning asks for a rewrite, which does update it', async (file, type) => {
    const { path, updates, warnings } = await deliver(destination, jarOf(file), adding(type));
    expect({ updates, warnings }).toMatchObject({ updates: [], warnings: [warningAt(file, toldToRewrite)] });
    expect(rawEntries(readFileSync(path)).filter(({ name }) => name.endsWith(file))).toEqual([]);
    expect(await deliver('output', jarOf(file), adding(type))).toMatchObject({ updates: [{}], warnings: [] });
  });

  test.each([
    ['Log4j2Plugins.dat', 'Plugin'],
    ['plugin.xml', 'Mojo'],
    ['a.xml', 'Reference'],
  ])('the repair of %s begins with a rewrite', async (file, type) => {
    const { warnings } = await deliver(destination, jarOf(file), adding(type));
    expect(warnings).toMatchObject([warningAt(file, expect.stringMatching(/use --output or --in-place; .*run: /))]);
  });

  test.each(['A__BeanDefinitions.class', 'A_Bean.class', '$A$Definition.class'])(
    '%s draws the same warning as a rewrite',
    async (file) => {
      const [jar, rule] = [jarOf(file), adding('marks.Mark')];
      const { warnings } = await deliver(destination, jar, rule);
      expect(warnings).toEqual((await deliver('output', jar, rule)).warnings);
      expect(warnings).toHaveLength(1);
    },
  );

  test.each([false, true])('a module is told to start with --add-modules; addRequires: %s', async (addRequires) => {
    const module = await judge.compile({ 'module-info.java': 'module app {}', 'app/A.java': 'class A {}' });
    const marks = jarWith({}, classes, /^marks.Mark/);
    const input = folderWith({ 'app.jar': jarWith({}, module), 'marks.jar': marks });
    const { warnings } = await deliver(destination, input, adding('marks.Mark'), { addRequires });
    expect(warnings.filter(({ code }) => code !== 'overlay-module')).toMatchObject([
      {
        code: 'missing-requires',
        message: expect.stringMatching(/cannot change the descriptor.*--add-modules marks$/),
      },
    ]);
  });
});

test.each([
  ['jandex.idx', 'Dependent', 'overlay-unseen'],
  ['spring.components', 'org.springframework.stereotype.Component', 'stale-index'],
  ['spring-autoconfigure-metadata.properties', 'ConditionalOnClass("x")', 'stale-index'],
  ['javax.inject.Named', 'Named', 'stale-index'],
])('where a scanner and %s both miss an edit, there is one warning', async (file, type, withOverlay) => {
  const warningsOf = async (destination) => (await deliver(destination, jarOf(file), adding(type))).warnings;
  expect(await warningsOf('overlay')).toMatchObject([{ code: withOverlay }]);
  expect(await warningsOf('agent')).toMatchObject([{ code: 'agent-unseen' }]);
});

test.each([
  ['jandex.idx', [adding('Dependent'), { add: '@marks.Mark', on: 'app.A#f' }]],
  ['web-fragment.xml', adding('WebServlet')],
])("the scanner's warning does not hide what else %s misses", async (file, rules) => {
  const { warnings } = await deliver('agent', jarOf(file), rules);
  expect(warnings.map(({ code }) => code)).toEqual(['agent-unseen', 'stale-index']);
});

test('an overlay is for the class path, where a bundle needs no import', async () => {
  const warningsOf = async (destination) =>
    (await deliver(destination, jarOf('MANIFEST.MF'), adding('marks.Mark'))).warnings;
  expect(await warningsOf('overlay')).toEqual([]);
  expect(await warningsOf('agent')).toMatchObject([warningAt('MANIFEST.MF', toldToRewrite)]);
});

test.each(['{{v}}', '{{v:old}}'])('the deferred value %s is one that an index misses', async (variable) => {
  const { warnings } = await deliver('agent', jarOf('jandex.idx'), { set: `@Own("${variable}")` }, { defer: 'v' });
  expect(warnings).toMatchObject([warningAt('jandex.idx', toldToRewrite)]);
});

test.each([
  [{ remove: 'Component', on: 'Bean' }, ["Spring's"]],
  [{ add: '@ConditionalOnClass', on: 'Bean' }, ["Spring's"]],
  [{ add: '@Dependent', on: 'Plain' }, ["Weld's"]],
  [{ add: '@Entity', on: 'Plain' }, ["Hibernate's"]],
  [{ add: '@ConditionalOnClass', on: ['Auto', 'Plain'] }, []],
  [{ add: '@Component', on: 'Plain' }, []],
  [{ set: '@Component("name")', on: 'Bean' }, []],
  [{ remove: 'Entity' }, []],
])('an overlay of %j is missed by the scanners %j', async (rule, scanners) => {
  const markers = { 'META-INF/beans.xml': '', 'META-INF/persistence.xml': '' };
  const { warnings } = await deliver('overlay', jarWith(markers, classes, /^scanned/), rule);
  expect(warnings).toMatchObject(
    scanners.map((name) => ({ code: 'overlay-unseen', message: expect.stringContaining(name) })),
  );
});

test('an overlay draws no word of Weld or Hibernate for a JAR that they do not scan', async () => {
  const rules = ['@Dependent', '@Entity'].map((add) => ({ add, on: 'Plain' }));
  expect((await deliver('overlay', jarWith({}, classes, /^scanned/), rules)).warnings).toEqual([]);
});
