// Spring's component scan, with an overlay before the original JAR.
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { runMain } from '../../support/indexed-jar.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const classpath = fetchJars('spring-context', ['org.springframework:spring-context:6.2.19']);
const classes = await judge.compile(
  `import org.springframework.stereotype.*; import org.springframework.context.annotation.*;
   class Added {} @Component class Removed {} @Component class Limited {} @Component @Profile("x") class Freed {}
   @Component("old") class Renamed {} @Configuration class Maker { @Bean String made() { return ""; } }
   class Main { public static void main(String[] a) {
     var names = new AnnotationConfigApplicationContext("t").getBeanDefinitionNames();
     System.out.println(Arrays.stream(names).filter(name -> !name.contains(".")).sorted().toList()); } }`,
  { classpath },
);

test('the warning names just the edits that are ignored', async () => {
  const jar = await judge.jar(classes);
  const rules = [
    { add: '@Component', on: 'Added' },
    { remove: 'Component', on: 'Removed' },
    { add: '@Profile("x")', on: ['Limited', 'Maker#made'] },
    { remove: 'Profile', on: 'Freed' },
    { set: '@Component("new")', on: 'Renamed' },
  ];
  const { written, diagnostics } = await rewrite(jar, rules, { classpath, overlay: temporary('patch.jar') });
  expect(await runMain([written, jar, ...classpath])).toBe('[added, freed, limited, maker, new, removed]');
  expect(diagnostics.map(({ code, message }) => [code, ...message.match(/t\.[A-Z]\w+/g).sort()])).toEqual([
    ['overlay-unseen', 't.Limited', 't.Removed'],
  ]);
});
