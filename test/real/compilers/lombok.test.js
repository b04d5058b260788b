import { delimiter } from 'node:path';
import { describe, expect, test } from 'vitest';
import { inspect, rewrite } from '../../../src/index.ts';
import { defineCompiler } from '../../support/compilers/compiler.js';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { twin } from '../../support/twin.js';

const lombok = defineCompiler({
  name: 'Lombok',
  artifacts: ['org.projectlombok:lombok:1.18.48', 'com.fasterxml.jackson.core:jackson-databind:2.23.0'],
  main: 'com.sun.tools.javac.Main',
  args: ({ classpath, output, files }) => [
    '-g',
    '-processorpath',
    classpath,
    '-cp',
    classpath,
    '-d',
    output,
    ...files.filter((file) => file.endsWith('.java')),
  ],
});

const imports =
  'package t; import lombok.*; import lombok.extern.jackson.*; import com.fasterxml.jackson.annotation.*;';
const project = (source, ...config) => ({
  'Source.java': `${imports} ${source}`,
  'lombok.config': ['config.stopBubbling = true', ...config].join('\n'),
});
const library = {
  'lib/A.java': '@Retention(RUNTIME) @Target({FIELD, METHOD, PARAMETER}) public @interface A { String value(); }',
};

function edits(name, source, type, on, ...config) {
  const [old, next] = [`@${type}("old")`, `@${type}("new")`];
  const selection = { on, expect: source.split('§').length - 1 };
  const each = (kind, edit, rule) =>
    twin(
      `${name}: ${kind}`,
      project(source.replaceAll('§', edit), ...config),
      { ...rule, ...selection },
      { compiler: lombok, library, anyOrder: true },
    );
  each('set', `«${old}¦${next}»`, { set: next });
  each('add', `«¦${next}»`, { add: next });
  each('remove', `«${old}¦»`, { remove: type });
}

edits(
  'builders',
  `@Data @Builder class User { § String name; § boolean isOn; § @Singular java.util.List<String> tags; }
   @Getter @lombok.experimental.SuperBuilder class Base { § int id; } @Builder record Point(§ int x) {}`,
  'JsonProperty',
  ['User#name:field', 'User#isOn:field', 'User#tags:field', 'Base#id', 'Point#x'],
);
edits(
  'accessors, where another field shows that Jackson is copied to them',
  '@Data @With @AllArgsConstructor class User { § String name; @JsonIgnore int other; }',
  'JsonProperty',
  'User#name',
  'lombok.copyJacksonAnnotationsToAccessors = true',
);
edits(
  'an annotation that is configured to be copied',
  '@Data @Builder @With class User { § final String name; @lib.A("other") final int other; }',
  'lib.A',
  'User#name',
  'lombok.copyableAnnotations += lib.A',
);
edits(
  "a class's annotation on its Jackson builder",
  '§ @Value @Builder @Jacksonized class User { String name; }',
  'JsonRootName',
  'User',
  'lombok.jacksonized.jacksonVersion += 2',
);
twin(
  "Lombok's own defaults, and an annotation that is the getter's alone",
  project(
    '@Data @Builder class User { «¦@Deprecated @lib.A("x")» String name; @Getter(onMethod_ = @lib.A("«old¦new»")) int n; }',
  ),
  [
    { add: '@Deprecated', on: 'User#name' },
    { add: '@lib.A("x")', on: 'User#name' },
    { set: '@lib.A("new")', on: 'User#getN()' },
  ],
  { compiler: lombok, library, anyOrder: true },
);

describe('the copies on a builder follow the field', () => {
  const source = (edit, marker = '@lib.A("m")') =>
    project(`@Data @Builder class User { ${marker} ${edit} String name; @JsonProperty("other") int other; }`);
  const options = { compiler: lombok, library, anyOrder: true };
  const [old, next] = ['@JsonProperty("old")', '@JsonProperty("new")'];

  describe.each([{ annotatedWith: 'lib.A' }, { where: '@lib.A("m")', on: 'User#*:field' }])('with %j', (condition) => {
    twin('set', source(`«${old}¦${next}»`), { set: next, ...condition }, options);
    twin('add', source(`«¦${next}»`), { add: next, ...condition }, options);
    twin('remove', source(`«${old}¦»`), { remove: 'JsonProperty', ...condition }, options);
    twin(
      'after an earlier rule has added the marker',
      source(`«${old}¦${next}»`, '«¦@lib.A("m")»'),
      [
        { add: '@lib.A("m")', on: 'User#name' },
        { set: next, ...condition },
      ],
      options,
    );
    twin(
      'and stay after an earlier rule has removed it',
      source(old, '«@lib.A("m")¦»'),
      [{ remove: 'lib.A' }, { set: next, ...condition, optional: true }],
      options,
    );
  });

  test('also after an earlier rule has removed @lombok.Generated', async () => {
    const marked = project(
      `@Data @Builder class User { ${old} String name; }`,
      'lombok.copyJacksonAnnotationsToAccessors = true',
    );
    const rules = [{ remove: 'lombok.Generated' }, { set: next, on: 'User#name:field' }];
    const { bytes } = await rewrite(await judge.jar(await lombok.compile(marked)), rules, { strict: true });
    const { annotations } = await inspect(bytes, { annotation: 'JsonProperty' });
    expect(annotations.map(({ values }) => values.value)).toEqual(['new', 'new', 'new', 'new']);
  });
});

describe('Jackson reads its own JSON after the field alone is named', () => {
  const source = `@Value @Builder @Jacksonized class User { @JsonProperty("old") String name; }
    class Main { public static void main(String[] a) throws Exception { var mapper = new com.fasterxml.jackson.databind.ObjectMapper();
      String json = mapper.writeValueAsString(User.builder().name("x").build()); System.out.print(json + mapper.readValue(json, User.class)); } }`;
  const edit = async (classes, on) => {
    const output = temporary('edited');
    const { diagnostics } = await rewrite(classes, { set: '@JsonProperty("new")', on }, { output });
    return { diagnostics, run: () => judge.run([output, ...lombok.jars()].join(delimiter)) };
  };

  test('where the builder is marked as generated', async () => {
    const { diagnostics, run } = await edit(await lombok.compile(project(source)), 'User#name');
    expect([diagnostics, await run()]).toEqual([[], '{"new":"x"}User(name=x)']);
  });

  test('and elsewhere with the selector that the warning gives', async () => {
    const classes = await lombok.compile(project(source, 'lombok.addLombokGeneratedAnnotation = false'));
    const alone = await edit(classes, 'User#name');
    expect(alone.diagnostics).toMatchObject([{ severity: 'warning', code: 'split-copies' }]);
    await expect(alone.run()).rejects.toThrow(/Unrecognized field "new"/);
    const both = await edit(classes, ['User#name', /--on '(.*)'/.exec(alone.diagnostics[0].message)[1]]);
    expect([both.diagnostics, await both.run()]).toEqual([[], '{"new":"x"}User(name=x)']);
  });
});

twin(
  "the copies in accessors and in the builder take their value from the field's name",
  project(
    '@Data @Builder class User { @lib.A("old«¦ User.first_name»") String firstName; }',
    'lombok.copyableAnnotations += lib.A',
  ),
  [{ set: '@lib.A("{{@A.value}} {{.class}}.{{.name|snake}}")', expect: 1 }],
  { compiler: lombok, library, template: true },
);
