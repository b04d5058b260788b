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
const other = await judge.compile('class Other {}');

const zipOf = (files) => craftZip(Object.entries(files).map(([name, content]) => ({ name, content })));
const jarOf = (classes) => zipOf(filesIn(classes));
const warOf = (...libraries) =>
  zipOf(Object.fromEntries(libraries.map((classes, number) => [`WEB-INF/lib/${number}.jar`, jarOf(classes)])));

/** The values that the input has after the edit, and how many classes the search read. */
async function editIn(name, files) {
  const input = temporary(name, zipOf(files));
  let searched;
  const onProgress = ({ phase, total }) => phase === 'reading' && (searched = total);
  await rewrite(input, { set: '@Route("new")', on: 'base.Base#get' }, { inPlace: true, onProgress });
  const { annotations } = await inspect(input, { annotation: 'Route' });
  return { values: annotations.map(({ values }) => values.value), searched };
}

test.each([
  ['another library of the WAR', 'app.ear', { 'a.war': warOf(base, sub) }],
  ["a WAR, for the EAR's library", 'app.ear', { 'lib/base.jar': jarOf(base), 'a.war': warOf(sub) }],
  ['each WAR that has the class', 'app.ear', { 'a.war': warOf(base, sub), 'b.war': warOf(sub, base) }],
  ["a WAR, for a server's library", 'server.zip', { 'lib/base.jar': jarOf(base), 'webapps/a.war': warOf(sub) }],
  ['a JAR beside the WAR', 'server.zip', { 'a.war': warOf(base), 'plugins/sub.jar': jarOf(sub) }],
  ['a Jenkins plugin', 'server.zip', { 'jenkins.war': warOf(base), 'plugins/sub.hpi': warOf(sub) }],
])('a bridge is edited in %s', async (_, name, files) => {
  const { values } = await editIn(name, files);
  expect(values.length).toBeGreaterThan(1);
  expect(new Set(values)).toEqual(new Set(['new']));
});

test("the other WARs and the EAR's libraries are not read", async () => {
  const alone = { 'a.war': warOf(base, sub) };
  const withOthers = { ...alone, 'b.war': warOf(other), 'lib/other.jar': jarOf(other) };
  expect(await editIn('app.ear', alone)).toEqual({ values: ['new', 'new'], searched: 2 });
  expect(await editIn('app.ear', withOthers)).toEqual({ values: ['new', 'new'], searched: 2 });
});
