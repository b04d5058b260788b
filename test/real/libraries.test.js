import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { jarsOf } from '../support/maven/artifacts.js';
import { judges } from '../support/judge.js';

/** What a program prints before and after the edit. */
async function effectOf(judge, group, source, rules) {
  const classpath = jarsOf(group);
  const classes = await judge.compile(source, { classpath });
  const before = await judge.run([classes, ...classpath]);
  await rewrite(classes, rules, { classpath, inPlace: true, strict: true });
  return [before, await judge.run([classes, ...classpath])];
}

const jackson = (
  declaration,
  body,
) => `import com.fasterxml.jackson.annotation.*; import com.fasterxml.jackson.databind.*; ${declaration}
  class Main { public static void main(String[] a) { var mapper = new ObjectMapper();
    try { System.out.print(${body}); } catch (Exception e) { System.out.print(e.getClass().getSimpleName()); } } }`;

test.each(judges)('Jackson obeys a flipped ignoreUnknown (JDK $version)', async (judge) => {
  const source = jackson(
    '@JsonIgnoreProperties(ignoreUnknown = false) class User { public int id; }',
    'mapper.readValue("{\\"id\\":1,\\"more\\":2}", User.class).id',
  );
  expect(await effectOf(judge, 'jackson', source, { set: '@JsonIgnoreProperties(ignoreUnknown = true)' })).toEqual([
    'UnrecognizedPropertyException',
    '1',
  ]);
});

test.each(judges)('Jackson obeys a changed @JsonProperty on a record (JDK $version)', async (judge) => {
  const source = jackson(
    'record User(@JsonProperty("old") int id) {}',
    'mapper.writeValueAsString(mapper.readValue("{\\"new\\":1}", User.class))',
  );
  expect(await effectOf(judge, 'jackson', source, { set: '@JsonProperty("new")', on: 'User#id' })).toEqual([
    'UnrecognizedPropertyException',
    '{"new":1}',
  ]);
});

test.each(judges)(
  'Hibernate Validator obeys a changed @Size on a field, a record and a type argument (JDK $version)',
  async (judge) => {
    const source = `import jakarta.validation.*; import jakarta.validation.constraints.*;
    class Bean { @Size(max = 9) String field = "12345"; @Size(max = 9) List<@Size(max = 9) String> list = List.of("12345"); }
    record Rec(@Size(max = 9) String part) {}
    class Main { public static void main(String[] a) throws Exception {
      java.util.logging.LogManager.getLogManager().reset();
      var validator = Validation.buildDefaultValidatorFactory().getValidator();
      var found = new ArrayList<ConstraintViolation<?>>(validator.validate(new Bean()));
      found.addAll(validator.validate(new Rec("12345")));
      found.addAll(validator.forExecutables().validateConstructorParameters(Rec.class.getDeclaredConstructor(String.class), new Object[] {"12345"}));
      System.out.print(found.stream().map(v -> v.getPropertyPath() + "=" + v.getConstraintDescriptor().getAttributes().get("max")).sorted().toList()); } }`;
    const rules = ['Bean#field', 'Rec#part', 'Bean#list:type/0'].map((on, index) => ({
      set: `@Size(max = ${index + 1})`,
      on,
    }));
    expect(await effectOf(judge, 'validator', source, rules)).toEqual([
      '[]',
      '[Rec.part=2, field=1, list[0].<list element>=3, part=2]',
    ]);
  },
);
