// Asks Maven for the files of coordinates, and for the dependencies of POMs.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join, relative, resolve, sep } from 'node:path';
import { reading, writing } from '../archive/byte-source.js';
import { isArchiveName } from '../archive/input.js';
import { below, realPath } from '../archive/paths.js';
import { fail } from '../model/diagnostic.js';
import { guardTemporaryFiles } from '../model/temporary-files.js';
import type { Coordinates } from './coordinates.js';
import { projectRootOf } from './project.js';
import { moduleOfInput, requestPoms } from './request-pom.js';
import { runMaven, type MavenRun, type MavenSetting } from './run-maven.js';

export interface MavenRequest {
  readonly inputs: readonly Coordinates[];
  readonly libraries: readonly Coordinates[];
  readonly poms: readonly string[];
  /** Asking where the local repository is takes a second plugin, so only a run that writes does it. */
  readonly needsRepositories: boolean;
}

export interface Resolution {
  /** One file for each input of the request. */
  readonly inputs: readonly string[];
  readonly classPath: readonly string[];
  /** The local repositories. Each project can have its own. */
  readonly repositories: readonly string[];
}

// With no version, Maven 3.8 would take a plugin from 2013. These two run on Maven 3.6.3 and Java 8.
const classPathGoal = 'org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath';
const evaluateGoal = 'org.apache.maven.plugins:maven-help-plugin:3.5.1:evaluate';
const classPathFile = 'class-path.txt';
/** A path in which no launcher script can see anything but a path. */
const plainPath = /^[\p{L}\p{M}\p{N}_ .+/\\-]+$/u;

export async function resolveWithMaven(request: MavenRequest, setting: MavenSetting): Promise<Resolution> {
  const poms = request.poms.map(pomFileAt);
  const parts: Resolution[] = [];
  if (request.inputs.length + request.libraries.length > 0) {
    const folder = poms[0] ? dirname(poms[0]) : process.cwd();
    parts.push(await inScratchFolder((scratch) => resolveCoordinates(request, folder, scratch, setting)));
  }
  for (const pom of poms) parts.push(await inScratchFolder((scratch) => resolvePom(request, pom, scratch, setting)));
  return {
    inputs: parts.flatMap(({ inputs }) => inputs),
    classPath: [...new Set(parts.flatMap(({ classPath }) => classPath))],
    repositories: parts.flatMap(({ repositories }) => repositories),
  };
}

/** `folder` decides whose wrapper and options are used. */
async function resolveCoordinates(
  request: MavenRequest,
  folder: string,
  scratch: string,
  setting: MavenSetting,
): Promise<Resolution> {
  const { inputs, libraries } = request;
  writing(scratch, () => {
    for (const [module, text] of requestPoms(inputs, libraries)) {
      fs.mkdirSync(join(scratch, module), { recursive: true });
      fs.writeFileSync(join(scratch, module, 'pom.xml'), text);
    }
  });
  const root = projectRootOf(folder);
  // A relative output file is one in each module's own folder.
  const args = ['--file', join(scratch, 'pom.xml'), `-Dmdep.outputFile=${classPathFile}`];
  const run = { args, cwd: root ?? folder, root, purpose: 'resolve the coordinates' };
  return {
    ...(await ask(run, request, scratch, setting)),
    inputs: inputs.map(
      ({ groupId, artifactId }, index) =>
        answerIn(join(scratch, moduleOfInput(index), classPathFile)) ||
        fail('maven-failed', `Maven named no file for ${groupId}:${artifactId}`),
    ),
  };
}

async function resolvePom(
  request: MavenRequest,
  pom: string,
  scratch: string,
  setting: MavenSetting,
): Promise<Resolution> {
  const root = projectRootOf(dirname(pom));
  // Relative paths in `.mvn/maven.config` hold only in the root, so Maven starts there if it can.
  const cwd =
    [root ?? dirname(pom), dirname(pom)].find((folder) => plainPath.test(relative(folder, pom))) ??
    fail('usage', "Maven's launcher may misread the name of this POM; rename it", { source: pom });
  const file = `.${sep}${relative(cwd, pom)}`;
  const args = ['--file', file, '--non-recursive', `-Dmdep.outputFile=${join(scratch, classPathFile)}`];
  const answer = await ask(
    { args, cwd, root, purpose: `resolve the dependencies of ${pom}` },
    request,
    scratch,
    setting,
  );
  if (answer.classPath.length === 0 && reading(pom, () => fs.readFileSync(pom, 'utf8')).includes('<module>'))
    fail('usage', 'this POM has modules but no dependencies; give --pom the POM of a module', { source: pom });
  return { ...answer, inputs: [] };
}

async function ask(
  run: MavenRun,
  { needsRepositories }: MavenRequest,
  scratch: string,
  setting: MavenSetting,
): Promise<Omit<Resolution, 'inputs'>> {
  const repositoryFile = join(scratch, 'repository.txt');
  const args = [...run.args, '-DoutputEncoding=UTF-8', classPathGoal];
  if (needsRepositories) args.push('-Dexpression=settings.localRepository', `-Doutput=${repositoryFile}`, evaluateGoal);
  await runMaven({ ...run, args }, setting);
  return {
    // A dependency can also be a POM or a native library.
    classPath: answerIn(join(scratch, classPathFile)).split(delimiter).filter(isArchiveName),
    repositories: needsRepositories ? [repositoryIn(repositoryFile, run.cwd)] : [],
  };
}

function repositoryIn(file: string, cwd: string): string {
  const source = resolve(cwd, answerIn(file));
  if (!fs.existsSync(source)) fail('maven-failed', 'Maven named a local repository that does not exist', { source });
  return source;
}

function answerIn(file: string): string {
  if (!fs.existsSync(file))
    fail('maven-failed', `Maven wrote no ${basename(file)}; the project's settings may skip or redirect the goal`);
  return reading(file, () => fs.readFileSync(file, 'utf8')).trim();
}

/** As Maven does, this takes a folder for its `pom.xml`. */
function pomFileAt(path: string): string {
  const file = reading(path, () => fs.statSync(path)).isDirectory() ? below(path, 'pom.xml') : path;
  reading(file, () => fs.accessSync(file, fs.constants.R_OK));
  return join(realPath(dirname(file)), basename(file));
}

async function inScratchFolder<T>(work: (scratch: string) => Promise<T>): Promise<T> {
  let scratch: string | undefined;
  const remove = (): void => {
    if (scratch) fs.rmSync(scratch, { recursive: true, force: true });
  };
  const release = guardTemporaryFiles(remove);
  try {
    scratch = writing(tmpdir(), () => fs.mkdtempSync(resolve(tmpdir(), 'reannotate-maven-')));
    return await work(scratch);
  } finally {
    remove();
    await release();
  }
}
