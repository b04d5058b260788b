// Which archives are searched for a bridge with a copy of an edited annotation.
import { expect, test } from 'vitest';
import { inspect, rewrite } from '../../src/index.ts';
import { filesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';

const base = await judge.compile({
  'api/Route.java': '@Retention(RUNTIME) public @interface Route { String value(); }',
  'base/Base.java': 'public class Base { @api.Route("old") public String get() { return ""; } }',
});
const sub = await judge.compile('class Sub extends base.Base implements java.util.function.Supplier<String> {}', {
  classpath: [base],
});

const zipOf = (files) => craftZip(Object.entries(files).map(([name, content]) => ({ name, content })));
const jarOf = (classes) => zipOf(filesIn(classes));
const warOf = (...libraries) =>
  zipOf(Object.fromEntries(libraries.map((classes, number) => [`WEB-INF/lib/${number}.jar`, jarOf(classes)])));

test.each([
  ['another library of the WAR', 'app.ear', { 'a.war': warOf(base, sub) }],
  ["a WAR, for the EAR's library", 'app.ear', { 'lib/base.jar': jarOf(base), 'a.war': warOf(sub) }],
  ['another WAR, which a server may let see the first', 'app.ear', { 'a.war': warOf(base), 'b.war': warOf(sub) }],
  ["the EAR's library, likewise", 'app.ear', { 'a.war': warOf(base), 'lib/sub.jar': jarOf(sub) }],
  ['a Jenkins plugin', 'server.zip', { 'jenkins.war': warOf(base), 'plugins/sub.hpi': warOf(sub) }],
])('a bridge is edited in %s', async (_, name, files) => {
  const input = temporary(name, zipOf(files));
  await rewrite(input, { set: '@Route("new")', on: 'base.Base#get' }, { inPlace: true });
  const { annotations } = await inspect(input, { annotation: 'Route' });
  expect(annotations.map(({ values }) => values.value)).toEqual(['new', 'new']);
});
