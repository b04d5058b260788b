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
  @RestController class Heir extends Guarded { ${route('GetMapping', 'closedByParent')} }
  @Retention(RUNTIME) ${admin} @interface IsAdmin {}
  @RestController class Rare { ${route('GetMapping', 'closedByMeta', '@IsAdmin')}
    ${route('org.springframework.web.service.annotation.GetExchange', 'openExchange')} }`;
const routes = source.match(/(?<="\/)\w+/g);

const unguarded = (guard) => ['--own', '--kind', 'method', '--annotated-with', `!${guard}`, '--within', `!${guard}`];

async function audit(jar, ...selection) {
  const { code, stdout, stderr } = await cli(['inspect', jar, ...selection, '--expect', '0', '--json']);
  return {
    code,
    stderr,
    routes: jsonLines(stdout)
      .map(({ target }) => /#(\w+)/.exec(target)[1])
      .sort(),
  };
}

/** The command in docs/guide/ci.md. */
const recipe = ['-a', '@RequestMapping+', '-a', '@HttpExchange+', ...unguarded('PreAuthorize+')];

/** The routes that answer a request without credentials. Every other one must refuse it. */
const openRoutesOf = (jar, ...options) =>
  withService([...options, '-jar', jar], async (ask) => {
    const methodOf = (name) => (/Post|Command/.test(name) ? 'POST' : 'GET');
    const answers = await Promise.all(routes.map((name) => ask(`/${name}`, { method: methodOf(name) })));
    expect(answers.filter((answer, index) => answer !== routes[index] && answer !== 403)).toEqual([]);
    return answers.filter((answer) => answer !== 403).sort();
  });

test('the audit finds exactly the routes that answer a stranger, and the same selection closes them', async () => {
  const jar = await bootJarOf(source);
  const open = await openRoutesOf(jar);
  const stderr = 'error[unexpected-count]: expected 0 matches, but found 6\n';
  expect(await audit(jar, ...recipe)).toEqual({ code: 1, stderr, routes: open });
  // Without `@GetExchange` and a guard of one's own, a shorter command is exact too.
  expect(await audit(jar, '-a', '@RequestMapping+', ...unguarded('PreAuthorize'), '--exclude', 't.Rare')).toMatchObject(
    {
      code: 1,
      routes: open.filter((name) => name !== 'openExchange'),
    },
  );

  const closed = temporary('closed.jar');
  const rules = ['RequestMapping+', 'HttpExchange+'].map((annotatedWith) => ({ add: admin, annotatedWith }));
  const file = temporary('rules.json', JSON.stringify({ version: 1, rules }));
  const edit = await cli(['apply', jar, file, ...unguarded('PreAuthorize+'), '--strict', '-o', closed]);
  expect(edit).toMatchObject({ code: 0, stderr: '' });
  expect(await audit(closed, ...recipe)).toEqual({ code: 0, stderr: '', routes: [] });
  expect(await openRoutesOf(closed)).toEqual([]);

  const agent = temporary('agent.jar');
  expect(await cli(['apply', jar, file, ...unguarded('PreAuthorize+'), '--agent', agent])).toMatchObject({ code: 0 });
  expect(await openRoutesOf(jar, `-javaagent:${agent}=strict`)).toEqual([]);
});
