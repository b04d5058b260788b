import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { run } from '../../support/cli.js';
import { defineCompiler } from '../../support/compilers/compiler.js';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';

const ajc = defineCompiler({
  name: 'ajc',
  artifacts: ['org.aspectj:aspectjtools:1.9.27'],
  main: 'org.aspectj.tools.ajc.Main',
  args: ({ classpath, output, files }) => ['-17', '-cp', classpath, '-d', output, ...files],
});
const sources = {
  'Main.java': `package t; @java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) @interface A { String value(); }
    public class Main { @A("old") public static void main(String[] a) throws Exception {
      System.out.print(Main.class.getMethod("main", String[].class).getAnnotation(A.class).value()); } }`,
  'Trace.aj': 'package t; aspect Trace { before(): execution(@A * *(..)) {} }',
};

async function edited(options) {
  const output = temporary('edited');
  const { diagnostics } = await rewrite(await ajc.compile(sources, { options }), { set: '@A("new")' }, { output });
  expect(await judge.run([output, ...ajc.jars()])).toBe('new');
  return { output, diagnostics };
}

test('the warning is true: the next weave undoes the edit', async () => {
  const { output, diagnostics } = await edited([]);
  expect(diagnostics).toMatchObject([
    { severity: 'warning', code: 'stale-index', message: expect.stringContaining('AspectJ') },
  ]);
  const woven = temporary('woven');
  const args = ['-17', '-cp', ...ajc.jars(), '-inpath', output, '-d', woven];
  expect(await run(judge.tool('java'), ['-cp', ...ajc.jars(), 'org.aspectj.tools.ajc.Main', ...args])).toMatchObject({
    code: 0,
  });
  expect(await judge.run([woven, ...ajc.jars()])).toBe('old');
});

test('a class that cannot be woven again earns none', async () => {
  expect((await edited(['-XnotReweavable'])).diagnostics).toEqual([]);
});

test('advice stays where an annotation of its pointcut is removed, as the warning says', async () => {
  const advised = {
    'Main.java': 'package t; @interface Timed {} public class Main { @Timed public static void main(String[] a) {} }',
    'Trace.aj': 'package t; aspect Trace { before(): execution(@Timed * *(..)) { System.out.print("advised"); } }',
  };
  const [classes, output] = [await ajc.compile(advised, { options: ['-XnotReweavable'] }), temporary('edited')];
  expect((await rewrite(classes, { remove: 'Timed' }, { output })).diagnostics).toMatchObject([{ code: 'stale-code' }]);
  expect(await judge.run([output, ...ajc.jars()])).toBe('advised');
});
