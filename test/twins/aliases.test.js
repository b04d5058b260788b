import { describe, expect, test } from 'vitest';
import { check, inspect, rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { twin, visible } from '../support/twin.js';

const library = {
  'org/springframework/core/annotation/AliasFor.java':
    '@Retention(RUNTIME) public @interface AliasFor { String value(); }',
  'jakarta/servlet/annotation/WebServlet.java':
    '@Retention(RUNTIME) public @interface WebServlet { String[] value() default {}; String[] urlPatterns() default {}; }',
};
const types = `import org.springframework.core.annotation.AliasFor; import jakarta.servlet.annotation.WebServlet;
  ${visible()} M { @AliasFor("path") String[] value() default {}; @AliasFor("value") String[] path() default {}; int n() default 0; }
  ${visible()} S { @AliasFor("name") String value() default ""; @AliasFor("value") String name() default ""; }`;
const aliased = (name, edit, rule) => twin(name, `${types} ${edit} class C {}`, rule, { library });
const compiled = (annotation) => judge.compile({ ...library, 't/C.java': `${types} ${annotation} class C {}` });

describe('an alias that holds its default does not count', () => {
  aliased('for --append', '@M(«value = {}, path = "/keep"¦{"/keep", "/more"}»)', { set: '@M("/more")', append: true });
  aliased('for --where', '@M(value = {}, path = "/a"«¦, n = 1»)', { set: '@M(n = 1)', where: '@M("/a")' });
  aliased('in the filter itself', '@M(path = "/a"«¦, n = 1»)', {
    set: '@M(n = 1)',
    where: '@M(value = {}, path = "/a")',
  });
  aliased('in new values', '«¦@M(value = {}, path = "/x")»', { add: '@M(value = {}, path = "/x")', on: 'C' });
  aliased('for substitute', '@S(value = "", name = "«¦my»Name")', { substitute: 'S', find: '^', with: 'my' });
});

describe("a servlet's value and urlPatterns", () => {
  aliased('replace each other', '@WebServlet(«"/a"¦urlPatterns = "/b"»)', { set: '@WebServlet(urlPatterns = "/b")' });
  aliased('are one list to --append', '@WebServlet(«urlPatterns = "/a"¦{"/a", "/b"}»)', {
    set: '@WebServlet("/b")',
    append: true,
  });

  test('need no declaration', async () => {
    const classes = await judge.compile(`${types} @WebServlet("/a") class C {}`, {
      classpath: [await judge.compile(library)],
    });
    const { changes } = await rewrite(classes, { set: '@WebServlet(urlPatterns = "/b")' }, { dryRun: true });
    expect(changes[0].new.text).toBe('@jakarta.servlet.annotation.WebServlet(urlPatterns = {"/b"})');
  });

  test('are not both filled in by --defaults', async () => {
    const { annotations } = await inspect(await compiled('@WebServlet("/a")'), {
      annotation: 'WebServlet',
      defaults: true,
    });
    expect(annotations.map(({ values }) => values)).toEqual([{ value: ['/a'] }]);
  });
});

test.each([
  ['@M(value = "/a", path = "/b")', /Spring refuses different values/],
  ['@WebServlet(value = {}, urlPatterns = "/b")', /exclude each other/],
])('%s is refused in an edit, and found by check', async (annotation, message) => {
  await expect(rewrite(await compiled(''), { add: annotation, on: 'C' }, { dryRun: true })).rejects.toThrow(message);
  expect((await check(await compiled(annotation))).findings).toMatchObject([
    { code: 'duplicate', message: expect.stringMatching(message) },
  ]);
});
