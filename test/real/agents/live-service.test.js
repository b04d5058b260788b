// A Spring Boot service that is changed while it serves requests.
import { delimiter } from 'node:path';
import { expect, test } from 'vitest';
import { agentFor, apiClasses, java, typeA } from '../../deliver/agent/jvm.js';
import { withService } from '../../support/boot-sample.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const imports = `import org.springframework.boot.*; import org.springframework.boot.autoconfigure.*;
  import org.springframework.cache.annotation.*; import org.springframework.web.bind.annotation.*;`;

// Spring looks up the name `user` when a method is first called. Without the name, every user's key would be the same.
const cached = (name) => `@Cacheable(cacheNames = "${name}", key = "'of ' + #user")
  public String ${name}(String user) { return "${name} of " + user; }`;

const source = `${imports} ${typeA}
  @org.springframework.stereotype.Service @A("old") class Accounts { ${cached('orders')} ${cached('invoices')} }
  @SpringBootApplication @EnableCaching @RestController @A("old") class App {
    final Accounts accounts;
    App(Accounts accounts) { this.accounts = accounts; }
    @GetMapping("/orders/{user}") String orders(@PathVariable String user) { return accounts.orders(user); }
    @GetMapping("/invoices/{user}") String invoices(@PathVariable String user) { return accounts.invoices(user); }
    @GetMapping("/set/{value}") String set(@PathVariable String value) {
      io.github.reannotate.Agent.set("v", value);
      return Accounts.class.getAnnotation(A.class).value() + " " + App.class.getAnnotation(A.class).value(); }
    public static void main(String[] args) { SpringApplication.run(App.class, args); } }`;

test('each user gets their own cached data while an agent is attached, set 200 times and undone', async () => {
  const boot = fetchJars('boot-web', ['org.springframework.boot:spring-boot-starter-web:3.5.16']);
  const classpath = [await apiClasses(), ...boot];
  const classes = await judge.compile(source, { classpath, options: ['-parameters'] });
  const agent = await agentFor(classes, { set: '@A("{{v}}")' }, { defer: 'v', classpath });

  await withService(['-cp', [classes, ...classpath].join(delimiter), 't.App'], async (ask, pid) => {
    const [kinds, wrong] = [['orders'], []];
    let [asked, isChanging] = [0, true];
    const client = async () => {
      while (isChanging && asked < 200_000) {
        const [kind, user] = [kinds[asked % kinds.length], `user${asked++ % 51}`];
        const answer = await ask(`/${kind}/${user}`);
        if (answer !== `${kind} of ${user}`) wrong.push(`${kind} of ${user}: ${answer}`);
      }
    };
    const clients = Array.from({ length: 4 }, client);
    try {
      expect(await java(judge, ['-jar', agent, pid, 'v=attached'])).toEqual({ code: 0, stdout: '', stderr: '' });
      // This method is first called only now, after its class has been retransformed.
      kinds.push('invoices');
      const before = asked;
      for (let round = 0; round < 200; round++) expect(await ask(`/set/v${round}`)).toBe(`v${round} v${round}`);
      expect(asked - before).toBeGreaterThan(200);
      expect(await java(judge, ['-jar', agent, pid, 'undo'])).toMatchObject({ code: 0 });
    } finally {
      isChanging = false;
      await Promise.all(clients);
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });
});
