import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { jarsOf } from '../../support/maven/artifacts.js';
import { commandIn } from '../../support/bundles.js';
import { run } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { jarOf } from '../../support/maven/maven.js';

const source = `import org.apache.logging.log4j.core.*; import org.apache.logging.log4j.core.lookup.*;
  import org.apache.logging.log4j.core.config.plugins.*;
  @Plugin(name = "old", category = "Lookup") public class Word extends AbstractLookup {
    @Plugin(name = "other", category = "Lookup") public static class Other extends Word {}
    public String lookup(LogEvent event, String key) { return "found"; }
    public static void main(String[] a) {
      for (String name : List.of("old", "new", "other")) System.out.print(new Interpolator().lookup(name + ":x") + " "); } }`;

test.skipIf(process.platform === 'win32')(
  'the warning of Log4j2Plugins.dat is true, and its command cures it',
  async () => {
    const classpath = ['log4j-api', 'log4j-core'].map((name) => jarOf(jarsOf('corpus'), name));
    const processor = 'org.apache.logging.log4j.core.config.plugins.processor.PluginProcessor';
    const classes = await judge.compile({ 't/Word.java': source }, { classpath });
    const LIBS = classpath.join(delimiter);
    await run(judge.tool('javac'), [
      '-proc:only',
      '-processor',
      processor,
      '-cp',
      classes + delimiter + LIBS,
      '-d',
      classes,
      't.Word',
    ]);
    const JAR = await judge.jar(classes);
    const lookups = async () => (await run(judge.tool('java'), ['-cp', JAR + delimiter + LIBS, 't.Word'])).stdout;

    const { diagnostics } = await rewrite(
      JAR,
      { set: '@Plugin(name = "new")', on: 't.Word' },
      { classpath, inPlace: true },
    );
    expect([diagnostics.map(({ code }) => code), await lookups()]).toEqual([['stale-index'], 'found null found ']);
    const env = { JAR, LIBS, PATH: `${judge.home}/bin:${process.env.PATH}` };
    const { code, stderr } = await run('sh', ['-c', commandIn(diagnostics[0])], { cwd: folderWith({}), env });
    expect([code, await lookups()], stderr).toEqual([0, 'null found found ']);
  },
);
