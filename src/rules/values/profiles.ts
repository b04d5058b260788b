// Which documents of YAML and properties files count, as Spring Boot decides it for the active profiles.
import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { listOf } from '../../model/collections.js';
import { fail, type Notices } from '../../model/diagnostic.js';
import { canonicalName } from '../../model/property-names.js';
import { nearest } from '../../model/suggest.js';
import { matchesProfiles, profileNamesIn } from './profile-expression.js';
import type { ValueSet } from './value-set.js';
import type { ValuesFile } from './values-file.js';

const onProfile = 'spring.config.activate.on-profile';
const onCloudPlatform = 'spring.config.activate.on-cloud-platform';
const activeSetting = 'spring.profiles.active';
const groupSetting = 'spring.profiles.group';

/** The files with only their active documents. `given` are the profiles of `--profile`. */
export function withActiveDocuments(
  files: readonly ValuesFile[],
  given: readonly string[],
  notices: Notices,
): ValuesFile[] {
  // Without `--profile`, a file that is not divided is taken as it is, since its user has chosen it.
  const concerned = files.filter(({ hasProfiles, hasSeparator }) => (given.length ? hasProfiles : hasSeparator));
  if (!given.length && concerned.every(({ documents }) => documents.every(isUnconditional))) return [...files];
  const active = activeProfiles(concerned, given);
  if (given.length) {
    warnOfUnknownProfiles(concerned, given, notices);
    for (const file of concerned) warnOfOtherFiles(file, files, active, notices);
  }
  return files.map((file) =>
    concerned.includes(file)
      ? { ...file, documents: file.documents.filter((each) => isActive(each, active, file.path, notices)) }
      : file,
  );
}

function isActive(document: ValueSet, active: ReadonlySet<string>, source: string, notices: Notices): boolean {
  if (settingOf(document, 'spring.profiles')) {
    fail('syntax', `Spring Boot no longer accepts \`spring.profiles\`; write \`${onProfile}\``, { source });
  }
  const matches = (settingOf(document, onProfile) ?? []).map(
    (expression) =>
      matchesProfiles(expression, active) ??
      fail('syntax', `\`${expression}\` is not a profile expression, such as \`prod & (eu | !test)\``, { source }),
  );
  if (matches.length > 0 && !matches.includes(true)) return false;
  const [platform = 'none'] = settingOf(document, onCloudPlatform) ?? [];
  if (platform.toLowerCase() === 'none') return true;
  const message = `a document with \`${onCloudPlatform}\` is left out, since the platform is known only at run time`;
  notices.warn('unverified', message, { source });
  return false;
}

/** Only documents without a condition can activate profiles, and the last one that has a setting decides it. */
function activeProfiles(files: readonly ValuesFile[], given: readonly string[]): Set<string> {
  const settings = (name: string, key?: string): string[][] =>
    files.flatMap(({ path, documents }) =>
      documents.filter(isUnconditional).flatMap((document) => {
        const names = settingOf(document, name, key);
        if (names?.some((each) => each.includes('${'))) {
          const advice = name === activeSetting ? 'give them with --profile' : 'write their names in its place';
          fail('usage', `\`${name}\` has a placeholder, so the active profiles are unknown; ${advice}`, {
            source: path,
          });
        }
        return names ? [names] : [];
      }),
    );
  const chosen = given.length ? given : (settings(activeSetting).at(-1) ?? []);
  const named = [...settings('spring.profiles.include').flat(), ...chosen];
  const active = new Set(named.length ? named : (settings('spring.profiles.default').at(-1) ?? ['default']));
  for (const profile of active) for (const member of settings(groupSetting, profile).at(-1) ?? []) active.add(member);
  return active;
}

function isUnconditional(document: ValueSet): boolean {
  return (
    !settingOf(document, onProfile)?.length &&
    !settingOf(document, onCloudPlatform) &&
    !settingOf(document, 'spring.profiles')
  );
}

/**
 * One of Boot's own settings, in any spelling: the items of a list, or of a text with commas. If the setting is a map,
 * `key` chooses its entry, and must be spelt exactly.
 */
function settingOf({ values }: ValueSet, name: string, key?: string): string[] | undefined {
  const ending = key === undefined ? '' : `.${key}`;
  const texts = [...values].filter(([each]) => {
    const withoutIndex = each.replace(/\[\d+\]$/, '');
    return withoutIndex.endsWith(ending) && canonicalName(withoutIndex) === canonicalName(name + ending);
  });
  return texts.length ? texts.flatMap(([, text]) => profileList(text())) : undefined;
}

export function profileList(text: string): string[] {
  return text
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}

/** Boot accepts any name, but a misspelt one would give the values of another environment in silence. */
function warnOfUnknownProfiles(files: readonly ValuesFile[], given: readonly string[], notices: Notices): void {
  const documents = files.flatMap((file) => file.documents);
  const conditions = documents.flatMap((document) => listOf(settingOf(document, onProfile)).flatMap(profileNamesIn));
  for (const profile of given) {
    const isKnown =
      profile === 'default' ||
      conditions.includes(profile) ||
      documents.some((document) => settingOf(document, groupSetting, profile)) ||
      files.some(({ path }) => withoutExtension(path).endsWith(`-${profile}`) || filesFor(profile, path).length > 0);
    if (isKnown) continue;
    const near = nearest(profile, conditions);
    const message = `no file of values has a document for the profile \`${profile}\``;
    notices.warn('unused-variable', message + (near ? `; did you mean \`${near}\`?` : ''));
  }
}

/** A run reads just the files that it is given, in their order, so that a build tool knows its inputs. Boot finds more. */
function warnOfOtherFiles(
  { path, documents }: ValuesFile,
  all: readonly ValuesFile[],
  active: ReadonlySet<string>,
  notices: Notices,
): void {
  const warn = (message: string): void => notices.warn('unverified', message, { source: path });
  const order = all.map((each) => resolve(each.path));
  const ofActive = [...active].flatMap((profile) => filesFor(profile, path));
  for (const file of ofActive) {
    const position = order.indexOf(resolve(file));
    if (position < 0) warn(`Spring Boot would also read ${file}; give it with another --properties`);
    else if (position < order.indexOf(resolve(path)))
      warn(`in Spring Boot, ${file} wins over this file; give it after this one`);
  }
  for (const other of order.filter((each) => each.startsWith(`${resolve(withoutExtension(path))}-`))) {
    if (!ofActive.some((file) => resolve(file) === other))
      warn(`${other} is read too, though its profile is not active`);
  }
  if (documents.some((document) => settingOf(document, 'spring.config.import'))) {
    const message = '`spring.config.import` is not followed; give what it names with another --properties';
    notices.note('unverified', message, { source: path });
  }
}

/** `application-prod.yml` and its like, beside `application.yml`. */
function filesFor(profile: string, path: string): string[] {
  const files = ['.properties', '.yml', '.yaml'].map((extension) => `${withoutExtension(path)}-${profile}${extension}`);
  return files.filter((file) => existsSync(file));
}

function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
