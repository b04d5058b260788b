// Replaces `mvn:` inputs, `--maven` and `--pom` by file paths, so that the commands need not know about Maven.
import type { Command } from 'commander';
import { destinationKeys } from '../../operations/catalogue.js';
import { inputPathsIn } from '../../storage/archive/input-list.js';
import type { Session } from '../session.js';
import { parseCoordinates } from './coordinates.js';
import { assertEditedInputIsOutside, assertNewFileIsOutside, refuseRepositoryWrite } from './local-repository.js';
import { resolveWithMaven } from './resolve.js';

interface MavenFlags extends Record<string, unknown> {
  readonly maven?: string[];
  readonly pom?: string[];
  readonly classpath?: string[];
  readonly inPlace?: boolean;
}

/** `named` holds the `inputs` that are Maven coordinates. */
export async function replaceMavenArguments(
  command: Command,
  inputs: readonly string[],
  named: readonly string[],
  { surroundings, terminal }: Session,
): Promise<void> {
  const { maven = [], pom = [], classpath = [], inPlace = false, ...flags } = command.opts<MavenFlags>();
  const newFiles = Object.keys(destinationKeys).flatMap((name) => {
    const path = flags[name];
    return typeof path === 'string' && path !== '' ? path : [];
  });
  const request = {
    inputs: named.map((input) => parseCoordinates(input)),
    libraries: maven.map((text) => parseCoordinates(text)),
    poms: pom,
  };
  if (inPlace && named[0]) refuseRepositoryWrite(named[0]);

  terminal.showStatus('waiting for Maven');
  const resolution = await resolveWithMaven(request, surroundings);

  const { repositories } = resolution;
  for (const path of newFiles) assertNewFileIsOutside(path, repositories);
  if (inPlace) for (const input of inputs.flatMap(inputPathsIn)) assertEditedInputIsOutside(input, repositories);

  const pathOf = (input: string): string => resolution.inputs[named.indexOf(input)] ?? input;
  command.processedArgs = (command.processedArgs as unknown[]).map((value, index) => {
    if (index >= inputs.length) return value;
    return Array.isArray(value) ? (value as string[]).map(pathOf) : pathOf(value as string);
  });
  command
    .setOptionValue('classpath', [...classpath, ...resolution.classPath])
    .setOptionValue('maven', undefined)
    .setOptionValue('pom', undefined);
}
