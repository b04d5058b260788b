// The options that the operations share, described for validation.
import { failIfAny, fault } from '../model/diagnostic.js';
import { key, type Keys, type KeysOf } from '../model/keys.js';
import type { ClasspathOptions } from '../model/options.js';
import { misfits } from '../rules/misfits.js';
import type { CommonOptions } from './options.js';

export const commonKeys: KeysOf<CommonOptions> = {
  nested: key('flag'),
  strict: key('flag'),
  allow: key('codes'),
  quiet: key('flag'),
  signal: key('other'),
  onProgress: key('function'),
};

export const classpathKeys: KeysOf<ClasspathOptions> = { classpath: key('paths'), modulePath: key('paths') };

/** A misspelt option, such as `dryrun`, must not be passed over. */
export function assertOptions(options: object, keys: Keys): void {
  failIfAny(misfits({ ...options }, keys, [], 'option').map(({ message }) => fault('usage', message)));
}
