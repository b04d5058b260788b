// The `executable` project imports this in place of `src/index.ts`, so that the files which its tests judge are written
// by the executable. The library runs beside it without writing, to give the result object; the two must agree.
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'vitest';
// With this spelling, the alias does not lead back here.
import * as library from '../../../src/index.js';
import { flagOf } from '../../../src/model/keys.ts';
import { literalBraces } from '../../../src/language/syntax/variables.ts';
import { cli, jsonLines } from '../cli.js';
import { temporary } from '../files.js';

export * from '../../../src/index.js';

const destinations = ['output', 'inPlace', 'overlay', 'agent'];
const isData = (value) => {
  try {
    return isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value);
  } catch {
    return false;
  }
};

/** Bytes, functions and abort signals have no spelling on a command line. Calls with them stay in the library. */
export async function rewrite(source, rules, givenOptions = {}) {
  const options = Object.fromEntries(Object.entries(givenOptions).filter(([, value]) => value !== undefined));
  const writes = destinations.some((name) => options[name]) && !options.dryRun;
  if (typeof source !== 'string' || !writes || !isData([rules, options]))
    return library.rewrite(source, rules, options);

  const expected = await library.rewrite(source, rules, { ...options, dryRun: true }).catch((error) => error);
  const args = ['apply', source, rulesFileOf(rules, options), '--json', ...Object.entries(options).flatMap(flagsOf)];
  const { code, stdout, stderr } = await cli(args);
  if (expected instanceof Error) {
    expect(code, stderr).not.toBe(0);
    // Both must word an error alike. Rules that are given as objects reach the executable in a file, and so differ.
    const { message, location } = expected.diagnostics.find(({ severity }) => severity === 'error');
    const place = location?.file ? `:${location.line}:${location.column}: ` : '';
    const label = `error[${expected.code}]`;
    expect(stderr).toContain(typeof rules === 'string' ? `${place}${label}: ${message}` : label);
    throw expected;
  }
  // Some faults show only in the write.
  if (code !== 0) throw Object.assign(new Error(stderr), { code: /error\[(.*?)\]/.exec(stderr)?.[1] });

  const lines = jsonLines(stdout);
  const summary = lines.pop();
  expect(lines.map((change) => change.new)).toEqual(expected.changes.map((change) => change.new?.text ?? null));
  const warnings = expected.diagnostics.filter(({ severity }) => severity === 'warning');
  expect(stderr.match(/(?<=^(?:\S.*:\d+:\d+: )?warning\[).*?(?=\])/gm) ?? []).toEqual(
    warnings.map((warning) => warning.code),
  );
  return { ...expected, written: summary.written ?? undefined };
}

function rulesFileOf(rules, { variables, properties, defer, template }) {
  if (typeof rules === 'string') return rules;
  const text = JSON.stringify({ version: 1, ...(rules.rules ? rules : { rules: [rules].flat() }) });
  const escaped = text.replaceAll('{{', JSON.stringify(literalBraces).slice(1, -1));
  return temporary('rules.json', (variables ?? properties ?? defer ?? template) ? text : escaped);
}

function flagsOf([name, value]) {
  if (name === 'variables') return Object.entries(value).map(([key, text]) => `--define=${key}=${text}`);
  if (name === 'nested') return value ? [] : ['--no-nested'];
  if (typeof value === 'boolean') return value ? [flagOf(name)] : [];
  return [value].flat().map((each) => `${flagOf(name)}=${each}`);
}
