// The audit of unguarded routes, with the running application as the judge.
import { expect, test } from 'vitest';
import { bootJarOf } from '../../support/boot-jar.js';
import { withService } from '../../support/boot-sample.js';
import { cli, jsonLines } from '../../support/cli.js';
import { temporary } from '../../support/files.js';

const admin = `@PreAuthorize("hasRole('ADMIN')")`;
const route = (mapping, name, guard = '') =>
  `${guard} @${mapping}("/${name}") public String ${name}() { return "${name}"; }`;

const source = `
  @Retention(RUNTIME) @RequestMapping(method = RequestMethod.POST) @interface Command {
    @org.springframework.core.annotation.AliasFor(annotation = RequestMapping.class) String[] value(); }
  @RestController class Mixed {
    ${route('GetMapping', 'openGet')} ${route('GetMapping', 'closedGet', admin)}
    ${route('PostMapping', 'openPost')} ${route('PostMapping', 'closedPost', admin)}
    ${route('RequestMapping', 'openAny')} ${route('Command', 'openCommand')} ${route('Command', 'closedCommand', admin)}
    @org.springframework.lang.Nullable public String noRoute() { return null; } }
  @RestController ${admin} class Closed { ${route('GetMapping', 'closedByClass')}
    @RestController static class Nested { ${route('GetMapping', 'openNested')} } }
  ${admin} abstract class Guarded {}
  @RestController class Heir extends Guarded { ${route('GetMapping', 'closedByParent')} }`;
const routes = source.match(/(?<="\/)\w+/g);

const audit = (jar) =>
  cli([
    ...['inspect', jar, '--own', '-a', '@RequestMapping+', '--kind', 'method'],
    ...['--annotated-with', '!PreAuthorize', '--within', '!PreAuthorize', '--expect', '0', '--json'],
  ]);

/** The routes that answer a request without credentials. Every other one must refuse it. */
const openRoutesOf = (jar) =>
  withService(['-jar', jar], async (ask) => {
    const methodOf = (name) => (/Post|Command/.test(name) ? 'POST' : 'GET');
    const answers = await Promise.all(routes.map((name) => ask(`/${name}`, { method: methodOf(name) })));
    expect(answers.filter((answer, index) => answer !== routes[index] && answer !== 403)).toEqual([]);
    return answers.filter((answer) => answer !== 403).sort();
  });

test('the audit finds exactly the routes that answer a stranger, and the same selection closes them', async () => {
  const jar = await bootJarOf(source);
  const { code, stdout, stderr } = await audit(jar);
  const found = jsonLines(stdout).map(({ target }) => /#(\w+)/.exec(target)[1]);
  expect(found.sort()).toEqual(await openRoutesOf(jar));
  expect([code, stderr]).toEqual([1, 'error[unexpected-count]: expected 0 matches, but found 5\n']);

  const closed = temporary('closed.jar');
  const selection = [
    '--own',
    '--annotated-with',
    '@RequestMapping+',
    '--annotated-with',
    '!PreAuthorize',
    '--within',
    '!PreAuthorize',
  ];
  const edit = await cli(['add', jar, admin, ...selection, '--kind', 'method', '--strict', '-o', closed]);
  expect(edit).toMatchObject({ code: 0, stderr: '' });
  expect(await audit(closed)).toEqual({ code: 0, stdout: '', stderr: '' });
  expect(await openRoutesOf(closed)).toEqual([]);
});
