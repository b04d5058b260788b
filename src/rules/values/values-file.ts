// Reads what is given with `--properties`, in the format that its name implies. Each parser is loaded only when needed.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Notices } from '../../model/diagnostic.js';
import { reading } from '../../storage/files/byte-source.js';
import { readTextFile } from '../text-file.js';
import { readFolderValues } from './folder-values.js';
import { valueSetOf, type ValueSet } from './value-set.js';

export interface ValuesFile {
  readonly path: string;
  /** A later one wins over an earlier one. */
  readonly documents: readonly ValueSet[];
  /** Whether the format is one in which Spring Boot lets a document depend on profiles. */
  readonly hasProfiles?: boolean;
  /** Whether it is a properties file with a `#---` line. */
  readonly hasSeparator?: boolean;
}

/** A YAML file may have several documents only if `isProfileGiven`. */
export async function readValuesFile(path: string, notices: Notices, isProfileGiven: boolean): Promise<ValuesFile> {
  if (reading(path, () => statSync(path)).isDirectory()) return { path, documents: [readFolderValues(path, notices)] };
  const name = basename(path).toLowerCase();
  if (/\.ya?ml$/.test(name)) {
    const { readYamlValues } = await import('./yaml-values.js');
    return { path, documents: readYamlValues(readTextFile(path, notices), isProfileGiven), hasProfiles: true };
  }
  if (name.endsWith('.json')) {
    const { readJsonValues } = await import('./yaml-values.js');
    return { path, documents: readJsonValues(readTextFile(path, notices)) };
  }
  if (/\.env$|^\.env\./.test(name) && !name.endsWith('.properties')) {
    const { readEnvValues } = await import('./env-values.js');
    return { path, documents: [valueSetOf(readEnvValues(readTextFile(path, notices)))] };
  }
  const { readPropertiesValues } = await import('./properties-values.js');
  return { path, ...readPropertiesValues(readTextFile(path, notices, 'note'), notices), hasProfiles: true };
}
