// Every class of JARs from before Java 5 is raised to version 49, and must look the same to reflection.
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { jarsOf } from '../support/maven/artifacts.js';
import { temporary } from '../support/files.js';
import { judges } from '../support/judge.js';
import { jarOf } from '../support/maven/maven.js';
import { reflectionOf } from '../support/reflection.js';

test.each(['xercesImpl', 'antlr', 'log4j', 'commons-lang', 'commons-collections'])('%s', async (artifact) => {
  const jar = jarOf(jarsOf('old'), artifact);
  const output = temporary(basename(jar));
  const { changes, diagnostics } = await rewrite(jar, { add: '@java.lang.Deprecated', on: '**' }, { output });
  expect(diagnostics.map(({ code }) => code)).toContain('class-version-raised');
  // The JDK has its own DOM classes, which hide those in Xerces.
  const names = changes.map(({ target }) => target).filter((name) => !name.startsWith('org.w3c.'));
  for (const judge of judges) {
    const before = await reflectionOf(judge, [jar], names);
    expect(before.filter((line) => line.endsWith(' is not deprecated')).length).toBeGreaterThan(0.8 * names.length);
    const expected = before.map((line) => line.replace(/ is not deprecated$/, ' is deprecated'));
    expect(await reflectionOf(judge, [output], names)).toEqual(expected);
  }
});
