// What an agent or an overlay is told of containers, of Spring's scan, and of libraries that we do not know.
import { expect, test } from 'vitest';
import { rewrite } from '../../../src/index.ts';
import { temporary } from '../../support/files.js';
import { judge } from '../../support/judge.js';
import { codes } from '../../support/small-app.js';

const source = (name, text) => [`${name.replaceAll('.', '/')}.java`, text.replace('NAME', name.split('.').at(-1))];
const declared = (name, meta = '') =>
  source(name, `${meta} @Retention(RUNTIME) public @interface NAME { String value() default ""; int n() default 0; }`);
const types = await judge.compile(
  Object.fromEntries([
    ...[
      'ejb.Stateless',
      'ejb.Lock',
      'annotation.security.RolesAllowed',
      'persistence.Column',
      'inject.Named',
      'ws.rs.ext.Provider',
    ].map((name) => declared(`jakarta.${name}`)),
    declared('javax.enterprise.inject.Produces'),
    declared('jakarta.servlet.annotation.MultipartConfig'),
    declared('org.springframework.stereotype.Indexed'),
    declared('org.springframework.stereotype.Service', '@Indexed'),
    declared(
      'org.springframework.boot.context.properties.ConfigurationProperties',
      '@org.springframework.stereotype.Indexed',
    ),
    declared('org.springframework.cloud.openfeign.FeignClient'),
    declared('com.fasterxml.jackson.annotation.JsonRootName'),
    declared('other.Route'),
    declared('other.Verb'),
    declared('other.Nullable'),
  ]),
);
const classes = await judge.compile(
  `import org.springframework.stereotype.*; @Retention(RUNTIME) @interface Own {} class Plain { int f; } @jakarta.ejb.Stateless class Bean { int f; }
   @Service @jakarta.inject.Named @org.springframework.boot.context.properties.ConfigurationProperties
   @org.springframework.cloud.openfeign.FeignClient @jakarta.ws.rs.ext.Provider class Scanned {}`,
  { classpath: [types] },
);
const shown = (name) => judge.compile(Object.fromEntries([source(name, 'public class NAME {}')]));

async function toldOf(rule, provider, destination = 'agent') {
  const classpath = [types, ...(provider ? [await shown(provider)] : [])];
  const result = await rewrite(classes, rule, { classpath, [destination]: temporary('patch.jar') });
  return codes(result).filter((code) => code !== 'note classpath-only');
}
const warning = ['warning agent-unseen'];
const springSecurity = 'org.springframework.security.authorization.method.Jsr250AuthorizationManager';

test.each([
  ['Column', 'org.hibernate.SessionFactory'],
  ['Produces', 'org.jboss.weld.bootstrap.WeldBootstrap'],
  ['RolesAllowed', springSecurity],
  ['MultipartConfig', 'org.apache.catalina.startup.ContextConfig'],
])("an agent's @%s warns unless %s is in sight", async (type, provider) => {
  const rule = { add: `@${type}`, on: 't.Plain#f' };
  expect(await toldOf(rule)).toEqual(warning);
  expect(await toldOf(rule, provider)).toEqual([]);
  expect(await toldOf(rule, undefined, 'overlay')).toEqual([]);
});

test.each(['@Lock', '@RolesAllowed'])('no provider vouches for %s in an EJB', async (add) => {
  expect(await toldOf({ add, on: 't.Bean#f' }, springSecurity)).toEqual(warning);
});

test.each([
  ['@FeignClient(n = 1)', warning],
  ['@Named("new")', warning],
  ['@Service("new")', warning],
  ['@Service(n = 1)', []],
  ['@ConfigurationProperties("new")', []],
])("Spring's scan and an agent's %s", async (set, expected) => {
  expect(await toldOf({ set }, 'org.springframework.context.annotation.ClassPathBeanDefinitionScanner')).toEqual(
    expected,
  );
});

test('a JAX-RS provider stays one behind an overlay', async () => {
  expect(await toldOf({ remove: 'Provider' }, undefined, 'overlay')).toEqual(['warning overlay-unseen']);
  expect(await toldOf({ add: '@Provider', on: 't.Plain' }, undefined, 'overlay')).toEqual([]);
});

test.each(['agent', 'overlay'])("an %s gets one note for all unknown libraries' annotations", async (destination) => {
  const adding = (...names) => names.map((name) => ({ add: `@${name}`, on: 't.Plain' }));
  expect(await toldOf(adding('Route', 'Verb'), undefined, destination)).toEqual([`note ${destination}-unseen`]);
  expect(await toldOf(adding('Own', 'JsonRootName', 'Nullable', 'Deprecated'), undefined, destination)).toEqual([]);
});
