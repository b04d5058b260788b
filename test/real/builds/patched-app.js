// A program that shows the edits to two libraries from Maven Central and to itself, for both build tools.
import { delimiter } from 'node:path';
import { expect } from 'vitest';
import { run } from '../../support/cli.js';
import { judge } from '../../support/judge.js';

export const rulesFile = (...rules) =>
  JSON.stringify({ version: 1, allow: ['stale-index', 'missing-requires'], rules });

/** Gson's annotation may not stand on a class, so javac accepts the program only if it sees this edit. */
export const widenTarget = { set: '@Target({FIELD, METHOD, TYPE})', on: 'com.google.gson.annotations.SerializedName' };
export const markGson = { add: '@Deprecated(since = "{{stage}}")', on: 'com.google.gson.JsonArray' };
export const markLang = [
  { generate: { file: 'Made.java' } },
  { add: '@Made("{{env.SHOP_LANG:lang}}")', on: 'org.apache.commons.lang3.Range' },
];
export const madeType = (extra) =>
  `package made; @Retention(RUNTIME) public @interface Made { String value(); int extra() default ${extra}; }`;
/** Run on its own result, this would add the suffix twice. */
export const markOwn = { substitute: 'SerializedName', on: 'App', find: '$', with: '+{{stage}}' };

export const files = {
  'vendor.yaml': rulesFile(widenTarget, markGson, ...markLang),
  'Made.java': madeType(1),
  'own.yaml': rulesFile(markOwn),
  'src/main/java/shop/App.java': `package shop;
    import com.google.gson.annotations.SerializedName;
    @SerializedName("source") public class App {
      static String seen() throws Exception {
        Deprecated gson = com.google.gson.JsonArray.class.getAnnotation(Deprecated.class);
        String lang = "-";
        for (var made : Class.forName("org.apache.commons.lang3.Range").getAnnotations()) {
          var type = made.annotationType();
          lang = "" + type.getMethod("value").invoke(made) + type.getMethod("extra").invoke(made);
        }
        return (gson == null ? "-" : gson.since()) + " " + lang + " " + App.class.getAnnotation(SerializedName.class).value();
      }
      public static void main(String[] args) throws Exception { System.out.println("seen: " + seen()); }
    }`,
  'src/test/java/shop/SeenTest.java': `package shop;
    public class SeenTest {
      @org.junit.Test public void writesWhatItSees() throws Exception {
        java.nio.file.Files.writeString(java.nio.file.Path.of("seen.txt"), App.seen());
      }
    }`,
};

export const under = (folder, all) =>
  Object.fromEntries(Object.entries(all).map(([path, content]) => [`${folder}/${path}`, content]));

async function seenBy(...javaArgs) {
  const { stdout, stderr } = await run(judge.tool('java'), ['-XX:TieredStopAtLevel=1', ...javaArgs]);
  expect(stderr).toBe('');
  return stdout.trim().replace('seen: ', '');
}

export const seenOnClassPath = (...entries) => seenBy('-cp', entries.join(delimiter), 'shop.App');
export const seenInBootJar = (jar) => seenBy('-jar', jar);

/** What the samples print. */
export const sampleJson = '{"order":{"item":"apples","count":3}}';
