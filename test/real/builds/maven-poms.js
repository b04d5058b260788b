// POMs, written as objects.
import { version } from './plugins.js';

/** XML from an object. A list repeats its element, and text is taken as it is. */
export const xml = (object) =>
  Object.entries(object)
    .flatMap(([name, value]) =>
      [value].flat().map((each) => `<${name}>${typeof each === 'object' ? xml(each) : each}</${name}>`),
    )
    .join('\n');

export function coordinates(text) {
  const [groupId, artifactId, version] = text.split(':');
  return { groupId, artifactId, version };
}
export const execution = (goal, configuration = {}, id = goal) => ({ id, goals: { goal }, configuration });
export const plugin = (text, ...executions) => ({ ...coordinates(text), executions: { execution: executions } });
export const standardPlugin = (name, ...executions) => plugin(`org.apache.maven.plugins:maven-${name}`, ...executions);
export const reannotate = (...executions) =>
  plugin(`io.github.reannotate:reannotate-maven-plugin:${version}`, ...executions);
export const boot = (configuration) =>
  plugin('org.springframework.boot:spring-boot-maven-plugin:3.5.16', execution('repackage', configuration));

/** The parent `shop:parent:1` of the modules that these files are in. */
export function parentPom(files, { properties, plugins = [], ...more }) {
  const standard = ['resources-plugin:3.5.0', 'compiler-plugin:3.16.0', 'surefire-plugin:3.5.6', 'jar-plugin:3.5.1'];
  const project = {
    modelVersion: '4.0.0',
    ...coordinates('shop:parent:1'),
    packaging: 'pom',
    modules: { module: [...new Set(Object.keys(files).map((path) => path.split('/')[0]))] },
    properties: { 'maven.compiler.release': 17, 'project.build.sourceEncoding': 'UTF-8', ...properties },
    build: {
      pluginManagement: { plugins: { plugin: standard.map((name) => standardPlugin(name)) } },
      plugins: { plugin: plugins },
    },
    ...more,
  };
  return xml({ project });
}
