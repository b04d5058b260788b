// Reads a file given with `--properties`, in the format that its name implies. Each parser is loaded only when needed.
import { basename } from 'node:path';
import type { Notices } from '../../model/diagnostic.js';
import { readTextFile } from '../text-file.js';

export async function readValuesFile(file: string, notices: Notices): Promise<Map<string, string>> {
  const name = basename(file).toLowerCase();
  if (/\.ya?ml$/.test(name)) return (await import('./yaml-values.js')).readYamlValues(readTextFile(file, notices));
  if (name.endsWith('.json')) return (await import('./yaml-values.js')).readJsonValues(readTextFile(file, notices));
  if (/\.env$|^\.env\./.test(name) && !name.endsWith('.properties'))
    return (await import('./env-values.js')).readEnvValues(readTextFile(file, notices));
  return (await import('./properties-values.js')).readPropertiesValues(readTextFile(file, notices, 'note'));
}
