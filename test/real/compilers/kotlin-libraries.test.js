// Kotlin's metadata in libraries that we did not write, and a library that reads it.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Input } from '../../../src/storage/archive/input.ts';
import { readClass } from '../../../src/classfile/read-class.ts';
import { rewrite } from '../../../src/index.ts';
import { readKotlinMetadata } from '../../../src/language/compilers/kotlin/metadata/declarations.ts';
import {
  decodePayload,
  metadataAnnotationOf,
  withPayload,
} from '../../../src/language/compilers/kotlin/metadata/header.ts';
import { sameAnnotation } from '../../../src/model/annotation.ts';
import { Notices } from '../../../src/model/diagnostic.ts';
import { jarsOf } from '../../support/maven/artifacts.js';
import { cli } from '../../support/cli.js';
import { folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { kotlincs, unreadableByKotlin } from '../../support/compilers/kotlin.js';
import { fetchJars, jarOf } from '../../support/maven/maven.js';

const jars = jarsOf('kotlin');

function* kotlinClassesIn(jar) {
  const input = new Input(jar, false, new Notices());
  for (const entry of input.root.entries.filter(({ name }) => name.endsWith('.class'))) {
    const { model } = readClass(input.root.read(entry));
    if (metadataAnnotationOf(model)) yield { entry: entry.name, model };
  }
  input.close();
}

test('all metadata is read, and written back byte for byte', () => {
  const failed = [];
  let count = 0;
  for (const jar of jars) {
    for (const { entry, model } of kotlinClassesIn(jar)) {
      const { kind } = readKotlinMetadata(model) ?? {};
      if (kind === 'synthetic' || kind === 'multi-file-facade') continue;
      const annotation = metadataAnnotationOf(model);
      const payload = kind && decodePayload(annotation);
      // Only what has been read as a message is encoded again, so this reads the declarations and their parts.
      const members = payload?.root.messages(kind === 'class' ? 9 : 3) ?? [];
      for (const member of members) for (const parameter of member.messages(6)) parameter.messages(3);
      if (!payload || !sameAnnotation(withPayload(annotation, payload), annotation)) failed.push(entry);
      count++;
    }
  }
  expect(failed).toEqual([]);
  expect(count).toBeGreaterThan(10_000);
});

test.each(['kotlin-stdlib', 'kotlinx-coroutines-core-jvm'])(
  'after a mass add to %s, its classes load and kotlin-metadata-jvm reads them',
  async (artifact) => {
    const [jar, mark, output] = [jarOf(jars, artifact), temporary('mark.jar'), temporary('marked.jar')];
    await rewrite(
      undefined,
      { generate: 'package mark; @Retention(RUNTIME) public @interface Mark {}' },
      { output: mark },
    );
    const rule = { add: '@mark.Mark', on: ['**', '**#*', '**#*(..)[*]', '**#*:property'] };
    const { diagnostics } = await rewrite(jar, rule, { classpath: mark, output });
    expect(diagnostics.filter(({ code }) => code === 'stale-index')).toEqual([]);

    const classes = [...kotlinClassesIn(output)];
    const properties = classes.flatMap(({ model }) => readKotlinMetadata(model).properties);
    expect(properties.length).toBeGreaterThan(500);
    expect(properties.filter((each) => each.memberKind === 'declaration' && !each.annotationsMethod)).toEqual([]);
    const unreadable = (path) =>
      unreadableByKotlin(
        [...kotlinClassesIn(path)].map(({ entry }) => entry),
        [path, mark, jarOf(jars, 'kotlin-stdlib')],
      );
    expect(await unreadable(output)).toEqual(await unreadable(jar));
  },
);

test.each(kotlincs)('jackson-module-kotlin obeys an added and a changed @JsonProperty (%s)', async (compiler) => {
  const jackson = fetchJars('jackson-kotlin', ['com.fasterxml.jackson.module:jackson-module-kotlin:2.23.0']).filter(
    (jar) => /jackson-[^/\\]*$/.test(jar),
  );
  const source = `package t
    import com.fasterxml.jackson.annotation.JsonProperty
    import com.fasterxml.jackson.module.kotlin.*
    class User(val name: String, @param:JsonProperty("years") val age: Int)
    object Main { @JvmStatic fun main(args: Array<String>) {
      val mapper = jacksonObjectMapper()
      val json = mapper.writeValueAsString(User("Ann", 3))
      print(json + " " + mapper.readValue<User>(json).let { it.name + it.age })
    } }`;
  const classes = await compiler.compile(source, { classpath: jackson });
  const run = (folder) => judge.run([folder, ...jackson, ...compiler.jars()]);
  expect(await run(classes)).toBe('{"name":"Ann","years":3} Ann3');

  const rules = [
    { add: '@JsonProperty("full_name")', on: 'User#<init>(String, int)[name]' },
    { set: '@JsonProperty("age_in_years")', on: 'User#<init>(String, int)[age]' },
  ];
  const file = join(folderWith({ 'rules.json': JSON.stringify({ version: 1, rules }) }), 'rules.json');
  const [output, classpath] = [temporary('edited'), jarOf(jackson, 'jackson-annotations')];
  expect(await cli(['apply', classes, file, '--strict', '-cp', classpath, '-o', output])).toMatchObject({ code: 0 });
  expect(await run(output)).toBe('{"full_name":"Ann","age_in_years":3} Ann3');
});
