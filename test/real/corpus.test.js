// Over 100,000 classes that we did not write, judged by java.lang.classfile and by the verifier.
import { readFileSync, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { check, inspect, rewrite } from '../../src/index.ts';
import { jarsOf } from '../support/maven/artifacts.js';
import { cli, run } from '../support/cli.js';
import { folderWith, projectPath, temporary } from '../support/files.js';
import { jdkOfAtLeast } from '../support/jdks.js';
import { jarOf } from '../support/maven/maven.js';
import { roundTrip } from '../support/round-trip.js';
import { changedEntries } from '../support/zip.js';

const jars = jarsOf('corpus');
const jdk = jdkOfAtLeast(25);

async function oracle(...args) {
  const { code, stdout, stderr } = await run(jdk.tool('java'), [projectPath('test/real/Oracle.java'), ...args]);
  expect(code, stderr).toBe(0);
  return stdout.split('\n').filter(Boolean);
}

const hex = (text) => text.replace(/[^ -$&-~]/g, (unit) => `%${unit.charCodeAt(0).toString(16)};`);
const bitsOf = (number) => new BigInt64Array(new Float64Array([number]).buffer)[0];
const textOf = ({ type, elements }) => `${type}(${elements.map(({ name, value }) => `${name}=${valueText(value)}`)})`;

function valueText(value) {
  if (value.kind === 'array') return `{${value.items.map(valueText)}}`;
  const texts = {
    annotation: () => textOf(value.annotation),
    class: () => value.type,
    enum: () => `${value.type}.${value.name}`,
    string: () => hex(value.value),
    char: () => hex(value.value),
    float: () => bitsOf(value.value),
    double: () => bitsOf(value.value),
  };
  return `${value.kind}:${texts[value.kind]?.() ?? value.value}`;
}

/** A found annotation as the oracle prints it. */
function lineOf({ source, target, visible, annotation }) {
  const place = target
    .replace(/^[^#:]*|:field$/g, '')
    .replace(/^#<init>\([^)]*\)(\[-?\d+\])?/, (_, parameter) => (parameter ? '#<init>[]' : '#<init>'))
    .replace(/\\u(....)/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
  return `${hex(source.split('!/')[1])} ${hex(place)} ${visible} ${textOf(annotation)}`;
}

test('each class is read and written back byte for byte', () => {
  const results = jars.map(roundTrip);
  expect(results.reduce((sum, { classes }) => sum + classes, 0)).toBeGreaterThan(100_000);
  expect(results.flatMap(({ untouched }) => untouched)).toEqual([]);
  expect(results.flatMap(({ encodedAgain }) => encodedAgain)).toEqual([]);
});

test('every annotation that inspect reports is what java.lang.classfile reads, value by value', async () => {
  const listings = folderWith({});
  await oracle('list', listings, ...jars);
  let total = 0;
  for (const jar of jars) {
    const { annotations, diagnostics } = await inspect(jar, { nested: false });
    const [ours, theirs] = [
      annotations.map(lineOf),
      readFileSync(join(listings, basename(jar)), 'utf8')
        .split('\n')
        .filter(Boolean),
    ].map((lines) => lines.sort());
    const first = theirs.findIndex((line, index) => line !== ours[index]);
    const warnings = readFileSync(jar).includes('.class') ? [] : ['no-classes'];
    const codes = diagnostics.map(({ code }) => code);
    expect([ours.length, ours[first], codes], jar).toEqual([theirs.length, theirs[first], warnings]);
    total += ours.length;
  }
  console.log(`${total} annotations agree`);
  expect(total).toBeGreaterThan(400_000);
});

test('after an annotation is added to every class and method, nothing else has changed and all still load', async () => {
  const [mark, marked] = [temporary('mark.jar'), folderWith({})];
  await rewrite(
    undefined,
    { generate: 'package mark; @Retention(RUNTIME) @Target({TYPE, METHOD}) public @interface Mark {}' },
    { output: mark },
  );
  const warned = {};
  for (const jar of jars) {
    const options = {
      classpath: mark,
      nested: false,
      stripSignatures: true,
      allowNoMatch: true,
      output: join(marked, basename(jar)),
    };
    const { diagnostics } = await rewrite(jar, { add: '@mark.Mark', on: ['**', '**#*(..)'] }, options);
    warned[basename(jar).replace(/-\d.*/, '')] = diagnostics.map(({ code }) => code);
  }
  expect(await oracle('compare', marked, ...jars)).toEqual([]);
  expect(warned).toMatchObject({
    'bcprov-jdk18on': expect.arrayContaining(['signatures-stripped']),
    'commons-lang': expect.arrayContaining(['class-version-raised']),
    'smallrye-common-annotation': expect.not.arrayContaining(['stale-index']),
    // Guava is a module, and does not require the annotation's.
    guava: ['classpath-only', 'missing-requires'],
  });

  const [before, after] = await Promise.all(
    [jars, jars.map((jar) => join(marked, basename(jar)))].map((paths) => oracle('load', mark, ...paths)),
  );
  const loadsNow = new Set(after.map((line) => line.replace(/ marked$/, '')));
  console.log(`${before.length} classes loaded before, and ${after.length} after`);
  expect(before.length).toBeGreaterThan(90_000);
  expect(before.filter((entry) => !loadsNow.has(entry))).toEqual([]);
  expect(after).toContain('org/apache/commons/lang/StringUtils.class marked');
});

test('after a mass edit with erase, no constant in use is blank and all still load', async () => {
  const erased = folderWith({});
  // The large JARs would take minutes more.
  const largest = Number(process.env.ERASE_JARS_UP_TO_MB ?? 1.5) * 1e6;
  const edited = jars.filter((jar) => statSync(jar).size <= largest);
  const resultOf = (jar) => (edited.includes(jar) ? join(erased, basename(jar)) : jar);
  for (const jar of edited) {
    const options = { erase: true, nested: false, stripSignatures: true, allowNoMatch: true, output: resultOf(jar) };
    const { diagnostics } = await rewrite(jar, { remove: '@**' }, options);
    expect(diagnostics.filter(({ message }) => message.includes('could not be searched'))).toEqual([]);
  }
  const rest = jars.filter((jar) => !edited.includes(jar)).join(delimiter);
  const [blanked, before, after] = await Promise.all([
    oracle('blanked', erased, ...edited),
    oracle('load', rest, ...edited),
    oracle('load', rest, ...edited.map(resultOf)),
  ]);
  console.log(
    `${blanked.length} classes have blanked constants; ${before.length} loaded before, ${after.length} after`,
  );
  expect(blanked.length).toBeGreaterThan(2000);
  expect(blanked.filter((line) => !line.endsWith(' same'))).toEqual([]);
  const loadsNow = new Set(after);
  expect(before.length).toBeGreaterThan(8000);
  expect(before.filter((entry) => !loadsNow.has(entry))).toEqual([]);
});

describe('Guava', () => {
  const guava = jarOf(jars, 'guava');

  test('setting a value on every @Deprecated changes only those classes, and is idempotent', async () => {
    const [once, twice] = [temporary('once.jar'), temporary('twice.jar')];
    expect((await cli(['set', guava, '@Deprecated(since = "x")', '-o', once])).code).toBe(0);
    await cli(['set', once, '@Deprecated(since = "x")', '-o', twice]);
    expect(readFileSync(twice).equals(readFileSync(once))).toBe(true);

    const { annotations } = await inspect(once, { annotation: 'java.lang.Deprecated' });
    expect(new Set(annotations.map(({ values }) => values.since))).toEqual(new Set(['x']));
    const deprecated = [...new Set(annotations.map(({ source }) => source.split('!/')[1]))];
    expect(changedEntries(readFileSync(guava), readFileSync(once))).toEqual(deprecated);
    const loaded = await oracle('load', jarOf(jars, 'failureaccess'), once);
    expect(loaded).toEqual(await oracle('load', jarOf(jars, 'failureaccess'), guava));
    expect(loaded).toEqual(expect.arrayContaining(deprecated));
  });
});

test('the findings of check are true', async () => {
  // The Kotlin compiler's classes were compiled against a newer @Contract than the one that it depends on.
  const { findings } = await check(jars);
  expect(new Set(findings.map(({ message }) => message))).toEqual(
    new Set([expect.stringContaining('Contract has no element `mutates`')]),
  );
  const javap = async (jar, ...args) => (await run(jdk.tool('javap'), ['-cp', jar, ...args])).stdout;
  expect((await javap(jarOf(jars, 'annotations'), 'org.jetbrains.annotations.Contract')).match(/\w+(?=\(\))/g)).toEqual(
    ['value', 'pure'],
  );
  const classes = new Set(findings.map(({ target }) => target.split('#')[0]));
  expect((await javap(jarOf(jars, 'kotlin-compiler'), '-v', '-p', ...classes)).match(/^ +mutates=/gm)).toHaveLength(
    findings.length,
  );
});
