// Packs a Spring Boot JAR as Boot's build plugins do, without the time that a build takes.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { filesIn, temporary } from './files.js';
import { judge } from './judge.js';
import { fetchJars, jarOf } from './maven/maven.js';
import { craftZip, rawEntries } from './zip.js';

/** Boot with its web and security starters, springdoc, and the annotations of Swagger 2. */
export const bootLibraries = () =>
  fetchJars('boot-secured', [
    ...['starter-web', 'starter-security', 'loader'].map(
      (part) => `org.springframework.boot:spring-boot-${part}:3.5.16`,
    ),
    'org.springdoc:springdoc-openapi-starter-webmvc-ui:2.9.1',
    'io.swagger:swagger-annotations:1.6.17',
  ]);

const imports = `import org.springframework.boot.*; import org.springframework.boot.autoconfigure.*;
  import org.springframework.web.bind.annotation.*; import org.springframework.security.access.prepost.*;`;

/** Lets every request through to the controllers, where only `@PreAuthorize` can refuse it. */
const app = `@SpringBootApplication @org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity
  class App {
    @org.springframework.context.annotation.Bean org.springframework.security.web.SecurityFilterChain chain(
        org.springframework.security.config.annotation.web.builders.HttpSecurity http) throws Exception {
      return http.csrf(csrf -> csrf.disable()).build(); }
    public static void main(String[] args) { SpringApplication.run(App.class, args); } }`;

/** The path of a Boot JAR with the controllers of `source`, which is in the package `t`. */
export async function bootJarOf(source) {
  const libraries = bootLibraries();
  const loader = jarOf(libraries, 'spring-boot-loader');
  const classes = await judge.compile(`${imports} ${source} ${app}`, {
    classpath: libraries,
    options: ['-parameters'],
  });
  const manifest = 'Main-Class: org.springframework.boot.loader.launch.JarLauncher\r\nStart-Class: t.App\r\n\r\n';
  const entries = [
    { name: 'META-INF/MANIFEST.MF', content: manifest },
    ...rawEntries(readFileSync(loader))
      .filter(({ name }) => /^org\/|^META-INF\/services\/./.test(name))
      .map(({ name, content }) => ({ name, content: content() })),
    ...['', 'classes/', 'classes/t/', 'lib/'].map((folder) => ({ name: `BOOT-INF/${folder}` })),
    ...Object.entries(filesIn(classes)).map(([name, content]) => ({ name: `BOOT-INF/classes/${name}`, content })),
    ...libraries
      .filter((jar) => jar !== loader)
      .map((jar) => ({ name: `BOOT-INF/lib/${basename(jar)}`, content: readFileSync(jar), method: 0 })),
  ];
  return temporary('app.jar', craftZip(entries));
}
