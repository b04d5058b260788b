// Modules that patch Gson and Commons Lang, and the plugins that ship them.
import { folderWith } from '../../support/files.js';
import { coordinates, execution, parentPom, standardPlugin, xml } from './maven-poms.js';
import * as app from './patched-app.js';

const libraries = [
  coordinates('com.google.code.gson:gson:${gson}'),
  { ...coordinates('org.apache.commons:commons-lang3:3.18.0'), scope: 'runtime' },
  { ...coordinates('junit:junit:4.13.2'), scope: 'test' },
];
export const vendor = (more) => execution('dependencies', { rules: 'vendor.yaml', ...more });
export const own = execution('classes', { rules: 'own.yaml' });

export function module(name, { packaging = 'jar', dependencies = libraries, plugins, files = app.files }) {
  const project = {
    modelVersion: '4.0.0',
    parent: coordinates('shop:parent:1'),
    artifactId: name,
    packaging,
    dependencies: { dependency: dependencies },
    build: { finalName: name, plugins: { plugin: plugins } },
  };
  return app.under(name, { 'pom.xml': xml({ project }), ...files });
}

export const projectOf = (modules) =>
  folderWith({ 'pom.xml': parentPom(modules, { properties: { stage: 'first', gson: '2.13.2' } }), ...modules });

export const jib = {
  ...coordinates('com.google.cloud.tools:jib-maven-plugin:3.5.2'),
  configuration: { from: { image: 'scratch' }, to: { image: 'app' } },
  executions: { execution: { ...execution('buildTar'), phase: 'verify' } },
};
export const shade = standardPlugin('shade-plugin:3.6.2', execution('shade'));
export const assembly = (version) =>
  standardPlugin(`assembly-plugin:${version}`, {
    ...execution('single', { descriptorRefs: { descriptorRef: 'jar-with-dependencies' } }),
    phase: 'package',
  });
export const copyDependencies = standardPlugin('dependency-plugin:3.11.0', {
  ...execution('copy-dependencies'),
  phase: 'package',
});

export const small = {
  'src/main/java/App.java': `@Deprecated(since = "source") public class App {
    public static void main(String[] a) { System.out.print(App.class.getAnnotation(Deprecated.class).since()); } }`,
  'reannotate.yaml': app.rulesFile({ set: '@Deprecated(since = "{{stage}}")', on: 'App' }),
  'vendor.yaml': app.rulesFile(app.markGson),
};
