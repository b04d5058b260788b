// What is refused or warned of when an agent is made.
import { expect, test } from 'vitest';
import { compileRuntime, fingerprintOfSource } from '../../../scripts/build-agent.js';
import { compiledBy, runtimeClasses, sourceFingerprint } from '../../../src/deliver/destinations/agent/runtime.ts';
import { rewrite } from '../../../src/index.ts';
import { sampleJar } from '../../support/cli.js';
import { temporary } from '../../support/files.js';
import { judge, judges } from '../../support/judge.js';

test('the committed runtime is what its source compiles to, for Java 8', () => {
  expect(sourceFingerprint, 'run `node scripts/build-agent.js`').toBe(fingerprintOfSource());
  const versions = Object.values(runtimeClasses).map((base64) => Buffer.from(base64, 'base64').readUInt16BE(6));
  expect(new Set(versions)).toEqual(new Set([52]));
  // Another release of javac writes other bytes.
  const same = judges.find(({ version }) => version === compiledBy);
  const comparable = (classes) => (same ? classes : Object.keys(classes));
  expect(comparable(compileRuntime(same ?? judge))).toEqual(comparable(runtimeClasses));
});

const make = (rules, options, input = sampleJar) =>
  rewrite(input, rules, { agent: temporary('agent.jar'), defer: 'x', ...options });
const retry = { set: '@Retry(attempts = {{x}})' };
const column = { set: '@Column(name = "{{x}}")' };

test.each([
  ['a selector', { remove: 'Tag', on: '{{x}}' }, /only in a new value/],
  ['a filter', { remove: '@Tag("{{x}}")' }, /only in a new value/],
  ['a regular expression', { substitute: 'Tag', find: '{{x}}', with: '' }, /only in a new value/],
  ['generated source', { generate: 'package p; @interface G { String v() default "{{x}}"; }' }, /only in a new value/],
  ['a retention', { set: '@Retention({{x}})', on: 'Tag' }, /decide how other annotations are stored/],
  ['a class', { set: '@Repeatable({{x}})', on: 'Tag' }, /but this is of type Class/],
  [
    'a comparison',
    { set: '@Column(name = "{{x}}" == "a" ? "b" : "c")' },
    /`==` needs a value in which {{x}} is deferred/,
  ],
  ['what a later filter reads', [retry, { remove: '@Retry(attempts = 0)' }], /this filter needs a value/],
  [
    'what a later substitute reads',
    [column, { substitute: 'Column', find: 'a', with: 'b' }],
    /`substitute` needs a value/,
  ],
  [
    'what a later init-fields reads',
    [{ set: '@InitialValue("{{x}}")' }, { initFields: 'InitialValue' }],
    /`init-fields` needs/,
  ],
])('a deferred variable is refused in %s', async (_, rules, message) => {
  await expect(make(rules)).rejects.toMatchObject({ code: 'unsupported', message: expect.stringMatching(message) });
});

test('its default is checked at once, it needs an agent, and it must be used', async () => {
  await expect(make(retry, { variables: { x: 'many' } })).rejects.toMatchObject({ code: 'wrong-type' });
  await expect(make(retry, { agent: undefined, dryRun: true })).rejects.toMatchObject({ code: 'usage' });
  expect((await make({ remove: 'Tag' })).diagnostics).toMatchObject([{ code: 'unused-variable' }]);
});

test('an edit that no agent can carry is refused', async () => {
  const module = await judge.compile({ 'module-info.java': 'module m {}' });
  for (const [rule, input, reason] of [
    [{ add: '@Deprecated', on: 'module-info' }, module, /module's descriptor/],
    [{ generate: 'package com.acme; @interface Size {}', overwrite: true }, sampleJar, /never swaps/],
    [{ generate: 'package fresh; public @interface G { com.acme.Role value(); }' }, sampleJar, /which class loader/],
  ]) {
    await expect(make(rule, { defer: [] }, input)).rejects.toMatchObject({
      code: 'agent-impossible',
      message: expect.stringMatching(reason),
    });
  }
});

test('a deferred variable on a generated type is refused, and not written out as text', async () => {
  const rules = [{ generate: 'package com.acme; @interface G {}' }, { add: '@Tag("{{x}}")', on: 'G' }];
  await expect(make(rules)).rejects.toMatchObject({
    code: 'agent-impossible',
    message: expect.stringContaining('variable x'),
  });
});

test('an annotation that scanners read from class files earns a warning, and no other does', async () => {
  const type = (target) => `@Retention(RUNTIME) ${target} { String value() default ""; }`;
  const classes = await judge.compile({
    'org/springframework/stereotype/Component.java': type('public @interface Component'),
    'jakarta/persistence/Entity.java': type('public @interface Entity'),
    'jakarta/enterprise/context/RequestScoped.java': type('public @interface RequestScoped'),
    'jakarta/servlet/annotation/WebServlet.java': type('public @interface WebServlet'),
    't/Source.java': `${type('@org.springframework.stereotype.Component @interface Mine')} ${type('@interface Plain')}
      class C {} @jakarta.persistence.Entity class E {}`,
  });
  const warned = async (rule) =>
    (await make(rule, { defer: [] }, classes)).diagnostics.map(
      ({ code, message }) => `${code} ${/Spring's|Tomcat's|Weld's|Hibernate's/.exec(message)}`,
    );
  expect(await warned({ add: '@Mine', on: 'C' })).toEqual(["agent-unseen Spring's"]);
  expect(await warned({ add: '@WebServlet', on: 'C' })).toEqual(["agent-unseen Tomcat's"]);
  expect(await warned({ add: '@RequestScoped', on: 'C' })).toEqual(["agent-unseen Weld's"]);
  expect(await warned({ remove: 'Entity' })).toEqual(["agent-unseen Hibernate's"]);
  expect(await warned({ add: '@Plain', on: 'C' })).toEqual([]);
});

test('an edit that reflection cannot see earns a warning, unless the retention is raised with it', async () => {
  const classes = await judge.compile('@interface Hidden {} class C {}');
  const add = { add: '@Hidden', on: 'C' };
  const warnings = async (rules) =>
    (await make(rules, { defer: [] }, classes)).diagnostics.filter(({ severity }) => severity === 'warning');
  expect(await warnings(add)).toMatchObject([{ code: 'agent-unseen', message: expect.stringContaining('@t.Hidden') }]);
  expect(await warnings([{ add: '@Retention(RUNTIME)', on: 'Hidden' }, add])).toEqual([]);
});
