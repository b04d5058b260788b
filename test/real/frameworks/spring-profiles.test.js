// `--profile`, and folders of values, with Spring Boot's own loader of configuration as the judge.
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { bootLibraries } from '../../support/boot-jar.js';
import { folderWith } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { visible } from '../../support/twin.js';

const names = ['a', 'b', 'app.base-path'];

/** Reads lines of `locations|profiles`, and prints for each what Boot gives for the names, and for the list. */
const askBoot = `import org.springframework.boot.context.config.*; import org.springframework.boot.context.properties.bind.*;
  import org.springframework.core.env.*; import org.springframework.core.io.*;
  class Main { public static void main(String[] args) throws Exception {
    Thread.currentThread().setContextClassLoader(Main.class.getClassLoader());
    for (String line : new String(Main.class.getResourceAsStream("/cases.txt").readAllBytes()).split("\\n")) {
      String[] parts = line.split("\\\\|", -1);
      Map<String, Object> given = new HashMap<>(Map.of("spring.config.location", parts[0]));
      if (!parts[1].isEmpty()) given.put("spring.profiles.active", parts[1]);
      var environment = new AbstractEnvironment() {};
      environment.getPropertySources().addFirst(new MapPropertySource("given", given));
      ConfigDataEnvironmentPostProcessor.applyTo(environment, new DefaultResourceLoader(Main.class.getClassLoader()), null);
      Binder binder = Binder.get(environment);
      List<String> values = new ArrayList<>();
      for (String name : "${names.join(' ')}".split(" ")) values.add(binder.bind(name, String.class).orElse("none"));
      System.out.println("= " + String.join(" ", values) + " " + binder.bind("list", Bindable.listOf(String.class)).orElse(List.of("none")));
    } } }`;

/** Each case has files by name, of which those with a slash make up a folder of values, and the profiles to give. */
async function expectAsBoot(cases) {
  const libraries = bootLibraries();
  const [main, classes] = [
    await judge.compile(askBoot, { classpath: libraries }),
    await judge.compile(`${visible()} A { String value() default ""; String[] list() default {}; } @A class C {}`),
  ];
  const rule = { set: `@A(value = "${names.map((name) => `{{${name}:none}}`).join(' ')}", list = {{list:none}})` };
  const [ours, lines] = [[], []];
  for (const { files, profile } of cases) {
    const folder = folderWith(files);
    const properties = [...new Set(Object.keys(files).map((name) => join(folder, name.replace(/\/.*/, '/'))))];
    const { changes } = await rewrite(classes, rule, { properties, profile, dryRun: true });
    const [text, list] = changes[0].new.annotation.elements.map(({ value }) => value);
    ours.push(`= ${text.value} [${list.items.map(({ value }) => value).join(', ')}]`);
    lines.push(
      `${properties.map((path) => `${path.endsWith('/') ? 'configtree' : 'file'}:${path}`).join()}|${profile.join()}`,
    );
  }
  const printed = await judge.run([main, folderWith({ 'cases.txt': lines.join('\n') }), ...libraries]);
  const withCases = (results) => results.map((result, index) => ({ ...cases[index], result }));
  expect(withCases(ours)).toEqual(withCases(printed.match(/^= .*/gm)));
}

const onProfile = 'spring.config.activate.on-profile';

test('files as people write them', () =>
  expectAsBoot([
    ...[['prod'], ['dev'], ['default'], ['eu', 'dev'], ['dev,eu'], ['PROD']].map((profile) => ({
      files: {
        'application.yml': `
a: base
app: {base-path: /base}
list: [x, y, z]
spring.profiles: {active: dev, group: {prod: [eu, db]}}
---
spring:
  config:
    activate:
      onProfile: [eu, us]
app: {basePath: /eu}
list: [eu]
---
${onProfile}: default
b: by-default
list: []
---
${onProfile}: "db & !dev"
a: db`,
        'secrets/b': 'mounted\n',
      },
      profile,
    })),
    { files: { 'a.yml': 'a: file', 'secrets/a': 'one\r\n', 'secrets/app/base-path': '/two' }, profile: [] },
  ]));

test('generated properties files', () => {
  const profile = fc.constantFrom('p', 'q', 'r');
  const condition = fc.constantFrom('p', 'q', '!p', 'p,q', 'p & q', 'p | r', '!(p | q)', '(p & q) | r', 'default', '');
  const separator = fc.constantFrom(
    '#---',
    '!---',
    '#--- ',
    '#---',
    '#---',
    '# note\n#---',
    '! note\n#---',
    '#---\n# note',
    '# note\n\n#---',
    ' #---',
    '#----',
    '#---\n#---',
  );
  const keys = fc.subarray(['a', 'b', 'app.base-path', 'list[0]']);
  const setting = fc.constantFrom(
    '',
    'active=q',
    'include=r',
    'default=p',
    'group.p=q',
    'group.p=q\nspring.profiles.group.q=r',
  );
  const lines = (names, value) => names.map((name) => `${name}=${value}\n`).join('');
  const cases = fc
    .tuple(
      setting,
      keys,
      fc.array(fc.tuple(separator, condition, keys), { minLength: 1, maxLength: 4 }),
      fc.uniqueArray(profile, { maxLength: 2 }),
    )
    .map(([first, base, documents, given]) => {
      const later = documents.map(
        ([line, when, names], index) => `${line}\n${onProfile}=${when}\n${lines(names, index)}`,
      );
      // The first separator is always one, since Boot refuses `spring.profiles` settings in a document with a condition.
      const text = `z=1\n${first && `spring.profiles.${first}\n`}${lines(base, 'base')}#---\ny=1\n${later.join('')}`;
      return { files: { 'a.properties': text }, profile: given };
    });
  return expectAsBoot(fc.sample(cases, { seed: 1, numRuns: 300 }));
});
