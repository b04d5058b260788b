// The rules files in samples/migrations, with both libraries as the judges.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { bootJarOf } from '../../support/boot-jar.js';
import { answers } from '../../support/boot-sample.js';
import { projectPath, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { jarsOf } from '../../support/maven/artifacts.js';
import { fetchJars } from '../../support/maven/maven.js';
import { rawEntries } from '../../support/zip.js';

const rulesOf = (name) => projectPath(`samples/migrations/${name}.yaml`);

/** Fills each class's fields, and prints the classes for which Jackson's JSON, or what it reads from Gson's, differs. */
const comparer = (names) => `import com.google.gson.*; import java.lang.reflect.*;
  class Main {
    static Object sample(Type type, int depth) throws Exception {
      if (type instanceof ParameterizedType generic) {
        Type[] arguments = generic.getActualTypeArguments();
        Object item = sample(arguments[arguments.length - 1], depth);
        return item == null ? null : arguments.length == 1 ? List.of(item) : Map.of("key", item); }
      Class<?> raw = (Class<?>) type;
      if (raw.isEnum() || !raw.getName().startsWith("io.kubernetes.client.openapi.models."))
        return Map.of(String.class, "text", Integer.class, 1, Long.class, 1L << 40, Boolean.class, true, Double.class, 0.5).get(raw);
      if (depth == 0) return null;
      Object model = raw.getConstructor().newInstance();
      for (Field field : raw.getDeclaredFields()) {
        field.setAccessible(true);
        if (!Modifier.isStatic(field.getModifiers())) field.set(model, sample(field.getGenericType(), depth - 1)); }
      return model; }
    public static void main(String[] args) throws Exception {
      // Neither library takes a date without an adapter, so the samples have none.
      Gson gson = new GsonBuilder().setExclusionStrategies(new ExclusionStrategy() {
            public boolean shouldSkipField(FieldAttributes field) { return false; }
            public boolean shouldSkipClass(Class<?> type) { return type == java.time.OffsetDateTime.class; } }).create();
      var jackson = new com.fasterxml.jackson.databind.ObjectMapper();
      for (String name : "${names.join(' ')}".split(" ")) {
        Object model = sample(Class.forName("io.kubernetes.client.openapi.models." + name), 2);
        JsonObject json = gson.toJsonTree(model).getAsJsonObject();
        try {
          boolean writesAlike = JsonParser.parseString(jackson.writeValueAsString(model)).equals(json);
          json.addProperty("unknownToBoth", 1);
          if (writesAlike && jackson.readValue(json.toString(), model.getClass()).equals(gson.fromJson(json, model.getClass()))) continue;
        } catch (com.fasterxml.jackson.core.JacksonException refused) { /* It is printed below. */ }
        System.out.println(name); } } }`;

test("Jackson reads and writes the Kubernetes client's Gson model as Gson does", async () => {
  const [model] = fetchJars('kubernetes-model', ['io.kubernetes:client-java-api:22.0.1-legacy'], { alone: true });
  const classpath = [...fetchJars('gson', ['com.google.code.gson:gson:2.15.0']), ...jarsOf('jackson')];
  const names = rawEntries(readFileSync(model)).flatMap(({ name }) => /\/models\/(\w+)\.class$/.exec(name)?.[1] ?? []);
  const main = await judge.compile(comparer(names), { classpath });
  const unlike = async (jar) => (await judge.run([main, jar, ...classpath])).split('\n').filter(Boolean);

  const output = temporary('model.jar');
  await rewrite(model, rulesOf('gson-to-jackson'), { in: '**.openapi.models.*', classpath, output, strict: true });
  expect(names.length).toBeGreaterThan(500);
  expect((await unlike(model)).length).toBe(names.length);
  expect(await unlike(output)).toEqual([]);
});

test('springdoc serves the texts of a controller that was written for Swagger 2', async () => {
  const jar = await bootJarOf(`import io.swagger.annotations.*;
    @ApiModel(description = "A pet") record Pet(@ApiModelProperty(value = "Its \\"name\\"", example = "Rex") String name) {}
    @Api(tags = "Pets", description = "All about pets") @RestController class Pets {
      @ApiOperation(value = "Find a pet", notes = "By its number")
      @ApiResponses({@ApiResponse(code = 200, message = "Found"), @ApiResponse(code = 404, message = "No such pet")})
      @GetMapping("/pets/{id}") public Pet find(@ApiParam(value = "The number", example = "7") @PathVariable String id) { return null; }
      @ApiOperation("Remove a pet") @ApiResponse(code = 204, message = "Gone") @DeleteMapping("/pets/{id}") public void remove() {} }
    @Api(description = "The rest") @RestController class OtherThings {
      @ApiOperation("Shown") @ApiResponses({}) @GetMapping("/shown") public void shown() {}
      @ApiOperation(value = "Secret", hidden = true) @GetMapping("/secret") public void secret() {} }`);
  const output = temporary('app.jar');
  await rewrite(jar, rulesOf('swagger-to-springdoc'), { own: true, output, strict: true });

  const docs = JSON.parse((await answers(['-jar', output], ['/v3/api-docs']))['/v3/api-docs']);
  expect(Object.keys(docs.paths).sort()).toEqual(['/pets/{id}', '/shown']);
  expect(docs.tags.map(({ name, description }) => `${name}: ${description}`).sort()).toEqual([
    'Pets: All about pets',
    'other-things: The rest',
  ]);
  expect(docs).toMatchObject({
    paths: {
      '/pets/{id}': {
        get: {
          tags: ['Pets'],
          summary: 'Find a pet',
          description: 'By its number',
          parameters: [{ name: 'id', description: 'The number', example: 7 }],
          responses: { 200: { description: 'Found' }, 404: { description: 'No such pet' } },
        },
        delete: { summary: 'Remove a pet', responses: { 204: { description: 'Gone' } } },
      },
    },
    components: {
      schemas: { Pet: { description: 'A pet', properties: { name: { description: 'Its "name"', example: 'Rex' } } } },
    },
  });
});
