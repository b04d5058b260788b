// Stands in for `mvn`: it answers the two goals from the repository in FAKE_REPOSITORY, and notes how it was called.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

const [launcher, ...args] = process.argv.slice(2);
const repository = process.env.FAKE_REPOSITORY;
const property = (name) => args.find((arg) => arg.startsWith(`-D${name}=`))?.slice(name.length + 3);
const elements = (name, xml) => [...xml.matchAll(new RegExp(`<${name}>(.*?)</${name}>`, 'gs'))].map(([, text]) => text);

function fileOf(dependency) {
  const [artifact, version, classifier, type] = ['artifactId', 'version', 'classifier', 'type'].map(
    (name) => elements(name, dependency)[0],
  );
  const name = `${[artifact, version, classifier].filter(Boolean).join('-')}.${type ?? 'jar'}`;
  const file = join(repository, 'g', artifact, version, name);
  if (existsSync(file)) return file;
  console.log(
    `[ERROR] Could not find artifact ${artifact} \x07-> [Help 1]\n[ERROR] To see the full stack trace, re-run`,
  );
  process.exit(1);
}

function build(pom) {
  const xml = readFileSync(pom, 'utf8');
  const files = elements('dependency', xml).map(fileOf);
  writeFileSync(resolve(dirname(pom), property('mdep.outputFile')), files.join(delimiter));
  const listed = elements('artifactId', elements('dependency', xml).join('')).map(
    (name) => `   g:${name}:jar:1:compile\n`,
  );
  writeFileSync(resolve(dirname(pom), property('outputFile')), listed.join(''));
  if (args.includes('--non-recursive')) return;
  for (const module of elements('module', xml)) build(join(dirname(pom), module, 'pom.xml'));
}

const call = { launcher, args, cwd: process.cwd(), base: process.env.MAVEN_BASEDIR, pid: process.pid };
appendFileSync(process.env.FAKE_CALLS, `${JSON.stringify(call)}\n`);
console.log('noise from Maven');
console.error('noise from Maven');
if (process.env.FAKE_HANGS) await new Promise((done) => setTimeout(done, 120_000));
build(args[args.indexOf('--file') + 1]);
