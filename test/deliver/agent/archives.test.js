// Inputs that a rewrite or an overlay has trouble with.
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runtimes } from '../../support/attach-judge.js';
import { run } from '../../support/cli.js';
import { filesIn, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { craftZip } from '../../support/zip.js';
import { agentFor, compile, java, runMain } from './jvm.js';

const sources = {
  't/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
  'q/Color.java': 'public enum Color { RED }',
  't/Main.java': `@A("old") public class Main { public static void main(String[] a) {
    String all = Arrays.toString(Main.class.getAnnotations()) + Arrays.toString(Main.class.getPackage().getAnnotations());
    System.out.print(all.replaceAll("value=|\\"", "") + q.Color.RED); } }`,
};
// The generated type is in another package than its user, and that package has not been loaded from yet.
const rules = [
  { set: '@A("new")' },
  { generate: { forEnum: 'q.Color' } },
  { add: '@ColorAnnotation(RED)', on: 't.Main' },
  { add: '@A("p")', on: 't.package-info' },
];
const edited = { code: 0, stdout: '[@t.A(new), @q.ColorAnnotation(RED)][@t.A(p)]RED', stderr: '' };

describe.each(runtimes)('%s', (jdk) => {
  test('a signed JAR with sealed packages', async () => {
    const jar = await judge.jar(await compile(sources), '--manifest', temporary('MANIFEST.MF', 'Sealed: true\n'));
    const store = ['-keystore', temporary('keys.p12'), '-storepass', 'secret'];
    await run(judge.tool('keytool'), ['-genkeypair', ...store, '-alias', 'k', '-dname', 'CN=test', '-keyalg', 'EC']);
    expect(await run(judge.tool('jarsigner'), [...store, jar, 'k'])).toMatchObject({ code: 0 });
    expect(await runMain(jdk, jar, [`-javaagent:${await agentFor(jar, rules)}`])).toEqual(edited);
  });

  test.runIf(jdk.version > 8)('the module path', async () => {
    const jar = await judge.jar(
      await compile({ ...sources, 'module-info.java': 'module app { exports q; }' }, { release: 11 }),
    );
    expect(await java(jdk, [`-javaagent:${await agentFor(jar, rules)}`, '-p', jar, '-m', 'app/t.Main'])).toEqual(
      edited,
    );
  });

  test('a multi-release JAR, whose versions have other members', async () => {
    const main = (more) => `@A("old") public class Main { ${more} public static void main(String[] a) {
      System.out.print(Main.class.getAnnotation(A.class).value());
      for (java.lang.reflect.Field field : Main.class.getDeclaredFields()) System.out.print(" " + field.getAnnotation(A.class).value()); } }`;
    const [base, newer] = await Promise.all(
      ['', '@A("old") int f;'].map((more) => compile({ ...sources, 't/Main.java': main(more) })),
    );
    cpSync(join(newer, 't/Main.class'), join(base, 'META-INF/versions/11/t/Main.class'));
    const jar = temporary('app.jar');
    writeFileSync(
      jar,
      craftZip([
        { name: 'META-INF/MANIFEST.MF', content: 'Multi-Release: true\n' },
        ...Object.entries(filesIn(base)).map(([name, content]) => ({ name, content })),
      ]),
    );
    const agent = `-javaagent:${await agentFor(jar, { set: '@A("new")' })}=strict`;
    expect((await runMain(jdk, jar, [agent])).stdout).toBe(jdk.version > 8 ? 'new new' : 'new');
    expect((await runMain(jdk, jar, [agent, '-Djdk.util.jar.enableMultiRelease=false'])).stdout).toBe('new');
  });
});
