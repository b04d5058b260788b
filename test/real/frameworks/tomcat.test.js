// Embedded Tomcat serves an edited WAR, on the loopback address.
import { delimiter } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { commandIn, jarWith } from '../../support/bundles.js';
import { run } from '../../support/cli.js';
import { filesIn, folderWith, temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { fetchJars } from '../../support/maven/maven.js';

const classpath = fetchJars('tomcat', ['org.apache.tomcat.embed:tomcat-embed-core:11.0.29']);
const hostSource = `class Main { public static void main(String[] a) throws Exception {
  var tomcat = new org.apache.catalina.startup.Tomcat();
  tomcat.setBaseDir(a[0]);
  tomcat.setPort(0);
  tomcat.getConnector().setProperty("address", "127.0.0.1");
  tomcat.setAddDefaultWebXmlToWebapp(false);
  tomcat.addWebapp("", a[1]);
  tomcat.start();
  for (String path : List.of("/old", "/new")) {
    var url = java.net.URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + path).toURL();
    var call = (java.net.HttpURLConnection) url.openConnection(java.net.Proxy.NO_PROXY);
    System.out.println(call.getResponseCode() == 200 ? new String(call.getInputStream().readAllBytes()) : call.getResponseCode());
  }
  Runtime.getRuntime().halt(0); } }`;
const servletSource = `import jakarta.servlet.http.*;
  @jakarta.servlet.annotation.WebServlet("/old") public class Hello extends HttpServlet {
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws java.io.IOException {
      response.getWriter().print("hello" + Arrays.toString(getClass().getDeclaredMethods()[0].getAnnotations())); } }`;

let host, classes;
beforeAll(async () => {
  host = await judge.compile(hostSource, { classpath });
  classes = await judge.compile({ 'app/Hello.java': servletSource }, { classpath });
});

const warOf = (files) => temporary('app.war', jarWith(files));
const inClasses = () => ({ 'WEB-INF/classes/app/Hello.class': filesIn(classes)['app/Hello.class'] });
const complete = (element) =>
  `<${element} xmlns="https://jakarta.ee/xml/ns/jakartaee" version="6.0" metadata-complete="true"/>`;

/** The answers at `/old` and `/new`. */
async function answersOf(war) {
  const java = ['-XX:TieredStopAtLevel=1', '-cp', [host, ...classpath].join(delimiter), 't.Main'];
  const { code, stdout, stderr } = await run(judge.tool('java'), [...java, folderWith({ 'webapps/': '' }), war]);
  expect(code, stderr).toBe(0);
  return stdout.trim().split(/\r?\n/);
}

test.each([[[{ set: '@WebServlet("/new")' }]], [[{ set: '@WebServlet(urlPatterns = "/new")' }]]])(
  'a servlet moves: %j',
  async (rules) => {
    const war = warOf(inClasses());
    await rewrite(war, rules, { classpath, inPlace: true, strict: true });
    expect(await answersOf(war)).toEqual(['404', 'hello[]']);
  },
);

test('a generated type is loaded from the WAR', async () => {
  const war = warOf(inClasses());
  const rules = [
    { generate: 'package made; @java.lang.annotation.Retention(RUNTIME) public @interface G { int value(); }' },
    { add: '@made.G(7)', on: 'app.Hello#doGet' },
  ];
  await rewrite(war, rules, { classpath, inPlace: true, strict: true });
  expect(await answersOf(war)).toEqual(['hello[@made.G(7)]', '404']);
});

test.skipIf(process.platform === 'win32')(
  'the warning of metadata-complete is true, and its command cures it',
  async () => {
    const war = warOf({ ...inClasses(), 'WEB-INF/web.xml': complete('web-app') });
    const { diagnostics } = await rewrite(war, { set: '@WebServlet("/new")' }, { classpath, inPlace: true });
    expect([diagnostics.map(({ code }) => code), await answersOf(war)]).toEqual([['stale-index'], ['404', '404']]);
    const env = { JAR: war, PATH: `${judge.home}/bin:${process.env.PATH}` };
    await run('sh', ['-c', commandIn(diagnostics[0])], { cwd: folderWith({}), env });
    expect(await answersOf(war)).toEqual(['404', 'hello[]']);
  },
);

test('so is the warning for a fragment', async () => {
  const war = warOf({
    'WEB-INF/lib/a.jar': jarWith({ 'META-INF/web-fragment.xml': complete('web-fragment') }, classes),
  });
  const { diagnostics } = await rewrite(war, { set: '@WebServlet("/new")' }, { classpath, inPlace: true });
  expect([diagnostics.map(({ code }) => code), await answersOf(war)]).toEqual([['stale-index'], ['404', '404']]);
});
