import { expect, test } from 'vitest';
import { expectRefusal } from '../../support/cli.js';
import { temporary } from '../../support/files.js';
import { changedEntries, craftZip } from '../../support/zip.js';
import { classes, edit, entries, rule } from '../../support/small-app.js';

const withFile = (name, content = classes['t/Main.class']) => craftZip([...entries(), { name, content }]);

test.each([
  ['META-INF/jandex.idx', 'index', 'damaged: it does not begin like an index'],
  ['META-INF/jandex.idx', Buffer.from('babe1f1503', 'hex'), 'jandex:1.2.4.Final'],
  ['META-INF/jandex.idx', Buffer.from('babe1f150e', 'hex'), 'its format version is 14'],
  ['META-INF/jandex.idx', Buffer.from('babe1f150d00', 'hex'), 'java -jar jandex.jar -o '],
  ['t/C__BeanDefinitions.class', undefined, 'AOT'],
  ['other/App__ApplicationContextInitializer.class', undefined, '-Dspring.aot.enabled=false'],
  ['t/$C$Definition.class', undefined, 'Micronaut'],
  ['t/C_Bean.class', undefined, 'Quarkus'],
  ['quarkus/quarkus-application.dat', 'data', 'Quarkus'],
])('%s is kept, and a warning names it and the cure', async (name, content, cure) => {
  const { before, after, diagnostics } = await edit(withFile(name, content));
  expect(changedEntries(before, after)).toEqual(['t/C.class']);
  expect(diagnostics).toMatchObject([
    {
      severity: 'warning',
      code: 'stale-index',
      source: expect.stringContaining(name),
      message: expect.stringContaining(cure),
    },
  ]);
});

test.each([
  ['lists other classes', withFile('META-INF/spring.components', 't.Cx=stereotype\n'), rule],
  ['does not repeat the annotation', withFile('META-INF/spring-autoconfigure-metadata.properties', 't.C=\n'), rule],
  ['was generated for another class', withFile('t/Main__BeanDefinitions.class'), rule],
  [
    'is in another JAR',
    craftZip([...entries(), { name: 'lib.jar', content: craftZip([{ name: 'META-INF/jandex.idx' }]) }]),
    rule,
  ],
  ['stays true because nothing changes', withFile('META-INF/jandex.idx'), { set: '@A("old")' }],
])('an index that %s earns no warning', async (_, jar, rules) => {
  expect((await edit(jar, rules)).diagnostics).toEqual([]);
});

test('--strict makes the warning a failure', async () => {
  await expectRefusal(
    ['set', temporary('app.jar', withFile('META-INF/jandex.idx')), rule.set, '--strict'],
    2,
    'strict',
    'warning[stale-index]',
  );
});
