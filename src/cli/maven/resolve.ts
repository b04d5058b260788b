// Asks Maven for the files of coordinates, and for the dependencies of POMs.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { isArchiveName } from '../../storage/archive/input.js';
import { reading, writing } from '../../storage/files/byte-source.js';
import { below, realPath } from '../../storage/files/paths.js';
import { guardTemporaryFiles } from '../../storage/files/temporary-files.js';
import type { Surroundings } from '../session.js';
import type { Coordinates } from './coordinates.js';
import { answerIn, goalsWritingTo, type Answer } from './goals.js';
import { projectRootOf } from './project.js';
import { moduleOfInput, requestPoms } from './request-pom.js';
import { runMaven } from './run-maven.js';

interface MavenRequest {
  readonly inputs: readonly Coordinates[];
  readonly libraries: readonly Coordinates[];
  readonly poms: readonly string[];
}

interface Resolution {
  /** One file for each input of the request. */
  readonly inputs: readonly string[];
  readonly classPath: readonly string[];
  /** The local repositories that those files are in. */
  readonly repositories: readonly string[];
}

/** A path with no character that the `mvn` and `mvnw` scripts could take for shell syntax. */
const plainPath = /^[\p{L}\p{M}\p{N}_ .+/\\-]+$/u;

export async function resolveWithMaven(request: MavenRequest, surroundings: Surroundings): Promise<Resolution> {
  const poms = request.poms.map(pomFileAt);
  const folder = poms[0] ? dirname(poms[0]) : process.cwd();
  const hasCoordinates = request.inputs.length + request.libraries.length > 0;
  const [ofLibraries, ...ofInputs] = hasCoordinates
    ? await inScratchFolder((scratch) => resolveCoordinates(request, folder, scratch, surroundings))
    : [];
  const inputs = ofInputs.map(({ files }) => files[0] ?? fail('maven-failed', 'Maven named no file for an input'));
  const ofClassPath = ofLibraries ? [ofLibraries] : [];
  for (const pom of poms) ofClassPath.push(await inScratchFolder((scratch) => resolvePom(pom, scratch, surroundings)));
  return {
    inputs,
    // A dependency can also be a POM or a native library.
    classPath: [...new Set(ofClassPath.flatMap(({ files }) => files))].filter(isArchiveName),
    repositories: [...new Set([...ofClassPath, ...ofInputs].flatMap(({ repositories }) => repositories))],
  };
}

/** The libraries' answer, then each input's. Maven runs with the wrapper and options of the project at `folder`. */
async function resolveCoordinates(
  { inputs, libraries }: MavenRequest,
  folder: string,
  scratch: string,
  surroundings: Surroundings,
): Promise<Answer[]> {
  writing(scratch, () => {
    for (const [module, text] of requestPoms(inputs, libraries)) {
      fs.mkdirSync(join(scratch, module), { recursive: true });
      fs.writeFileSync(join(scratch, module, 'pom.xml'), text);
    }
  });
  const root = projectRootOf(folder);
  // With a relative output path, each module writes its files into its own folder.
  const args = ['--file', join(scratch, 'pom.xml'), ...goalsWritingTo('.')];
  await runMaven({ args, cwd: root ?? folder, root, purpose: 'resolve the coordinates' }, surroundings);
  return [scratch, ...inputs.map((_, index) => join(scratch, moduleOfInput(index)))].map(answerIn);
}

async function resolvePom(pom: string, scratch: string, surroundings: Surroundings): Promise<Answer> {
  const root = projectRootOf(dirname(pom));
  // Relative paths in `.mvn/maven.config` are valid only from the project's root, so Maven starts there if it can.
  const cwd =
    [root ?? dirname(pom), dirname(pom)].find((folder) => plainPath.test(relative(folder, pom))) ??
    fail('usage', "Maven's launcher may misread the name of this POM; rename it", { source: pom });
  const file = `.${sep}${relative(cwd, pom)}`;
  const args = ['--file', file, '--non-recursive', ...goalsWritingTo(scratch)];
  await runMaven({ args, cwd, root, purpose: `resolve the dependencies of ${pom}` }, surroundings);
  const answer = answerIn(scratch);
  if (answer.files.length === 0 && reading(pom, () => fs.readFileSync(pom, 'utf8')).includes('<module>'))
    fail('usage', 'this POM has modules but no dependencies; give --pom the POM of a module', { source: pom });
  return answer;
}

/** As in Maven, a folder stands for the `pom.xml` in it. */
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
