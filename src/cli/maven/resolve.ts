// Asks Maven for the files of coordinates, and for the dependencies of POMs.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fail } from '../../model/diagnostic.js';
import { isArchiveName } from '../../storage/archive/input.js';
import { reading, writing } from '../../storage/files/byte-source.js';
import { below, realPath } from '../../storage/files/paths.js';
import { guardTemporaryFiles } from '../../storage/files/temporary-files.js';
import type { Coordinates } from './coordinates.js';
import { answerIn, goalsWritingTo } from './goals.js';
import { projectRootOf } from './project.js';
import { moduleOfInput, requestPoms } from './request-pom.js';
import { runMaven, type MavenSetting } from './run-maven.js';

export interface MavenRequest {
  readonly inputs: readonly Coordinates[];
  readonly libraries: readonly Coordinates[];
  readonly poms: readonly string[];
}

export interface Resolution {
  /** One file for each input of the request. */
  readonly inputs: readonly string[];
  readonly classPath: readonly string[];
  /** The local repositories that those files are in. */
  readonly repositories: readonly string[];
}

/** A path in which no launcher script can see anything but a path. */
const plainPath = /^[\p{L}\p{M}\p{N}_ .+/\\-]+$/u;

export async function resolveWithMaven(request: MavenRequest, setting: MavenSetting): Promise<Resolution> {
  const poms = request.poms.map(pomFileAt);
  const parts: Resolution[] = [];
  if (request.inputs.length + request.libraries.length > 0) {
    const folder = poms[0] ? dirname(poms[0]) : process.cwd();
    parts.push(await inScratchFolder((scratch) => resolveCoordinates(request, folder, scratch, setting)));
  }
  for (const pom of poms) parts.push(await inScratchFolder((scratch) => resolvePom(pom, scratch, setting)));
  return {
    inputs: parts.flatMap(({ inputs }) => inputs),
    // A dependency can also be a POM or a native library.
    classPath: [...new Set(parts.flatMap(({ classPath }) => classPath))].filter(isArchiveName),
    repositories: [...new Set(parts.flatMap(({ repositories }) => repositories))],
  };
}

/** `folder` decides whose wrapper and options are used. */
async function resolveCoordinates(
  { inputs, libraries }: MavenRequest,
  folder: string,
  scratch: string,
  setting: MavenSetting,
): Promise<Resolution> {
  writing(scratch, () => {
    for (const [module, text] of requestPoms(inputs, libraries)) {
      fs.mkdirSync(join(scratch, module), { recursive: true });
      fs.writeFileSync(join(scratch, module, 'pom.xml'), text);
    }
  });
  const root = projectRootOf(folder);
  // A relative output file is one in each module's own folder.
  const args = ['--file', join(scratch, 'pom.xml'), ...goalsWritingTo('.')];
  await runMaven({ args, cwd: root ?? folder, root, purpose: 'resolve the coordinates' }, setting);
  const ofLibraries = answerIn(scratch);
  const ofInputs = inputs.map((_, index) => answerIn(join(scratch, moduleOfInput(index))));
  return {
    inputs: ofInputs.map(({ files }) => files[0] ?? fail('maven-failed', 'Maven named no file for an input')),
    classPath: ofLibraries.files,
    repositories: [ofLibraries, ...ofInputs].flatMap(({ repositories }) => repositories),
  };
}

async function resolvePom(pom: string, scratch: string, setting: MavenSetting): Promise<Resolution> {
  const root = projectRootOf(dirname(pom));
  // Relative paths in `.mvn/maven.config` hold only in the root, so Maven starts there if it can.
  const cwd =
    [root ?? dirname(pom), dirname(pom)].find((folder) => plainPath.test(relative(folder, pom))) ??
    fail('usage', "Maven's launcher may misread the name of this POM; rename it", { source: pom });
  const file = `.${sep}${relative(cwd, pom)}`;
  const args = ['--file', file, '--non-recursive', ...goalsWritingTo(scratch)];
  await runMaven({ args, cwd, root, purpose: `resolve the dependencies of ${pom}` }, setting);
  const { files, repositories } = answerIn(scratch);
  if (files.length === 0 && reading(pom, () => fs.readFileSync(pom, 'utf8')).includes('<module>'))
    fail('usage', 'this POM has modules but no dependencies; give --pom the POM of a module', { source: pom });
  return { inputs: [], classPath: files, repositories };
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
