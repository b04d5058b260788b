// `--erase`: blanks the constants that the edit left unused, and warns of each old value that can still be found.
import { blankUnusedConstants } from '../../classfile/constants/blank-constants.js';
import { ConstantUses } from '../../classfile/constants/constant-uses.js';
import { readClass } from '../../classfile/read-class.js';
import type { Change, IndexUpdate } from '../../model/change.js';
import { addTo, groupBy } from '../../model/collections.js';
import { faultsOf, within, type Notices } from '../../model/diagnostic.js';
import type { EditedClass } from '../../model/plan.js';
import { listSome } from '../../model/suggest.js';
import type { Draft } from '../draft.js';
import { keyOf, newTextsOf, oldValuesOf, type OldValue } from './old-values.js';
import { filesToSearch, valuesInFile } from './other-files.js';
import { ingredientsIn, remainsIn } from './remains.js';
import { ValueSearch } from './value-search.js';

interface Setting {
  readonly notices: Notices;
  /** Throws if the run is to stop. */
  checkpoint(): void;
}

/** An old value, with the class file that it was removed from. */
type Loss = OldValue & { readonly source: string };

/** Call this after the frameworks have updated their indexes, so that the updated indexes are searched. */
export function erase(draft: Draft, updates: readonly IndexUpdate[], setting: Setting): void {
  const { edited, generated, changes } = draft.plan;
  if (edited.length + generated.length === 0) {
    const message =
      'nothing changed, so nothing was erased; to erase what an earlier run replaced, edit its input again';
    setting.notices.note('not-erased', message);
    return;
  }
  const changesBySource = groupBy(changes, ({ source }) => source);
  const losses = edited.flatMap((each) => {
    const { source } = each.place;
    setting.checkpoint();
    return within(
      () => ({ source }),
      () => eraseInClass(each, changesBySource.get(source) ?? [], draft, setting.notices),
    ).map((value) => ({ ...value, source }));
  });
  const texts = losses.filter(({ isText }) => isText);
  if (texts.length > 0) warnOfOtherFiles(texts, draft, updates, setting);
}

function eraseInClass(edited: EditedClass, changes: readonly Change[], draft: Draft, notices: Notices): OldValue[] {
  const located = draft.places.locate(edited.place);
  const bytes = draft.patch.read(located);
  const isPinned = keepsUnwovenClass(bytes);
  const blanked = isPinned ? bytes : blankUnusedConstants(located.archive.read(located.entry), bytes);
  if (blanked !== bytes) draft.patch.replace(located, blanked);

  const values = oldValuesOf(edited, changes);
  if (values.length === 0) return [];
  const uses = new ConstantUses(blanked);
  const remains = [...remainsIn(uses, new ValueSearch(values)), ...ingredientsIn(uses, values, newTextsOf(changes))];
  for (const [{ label, target }, found] of groupBy(remains, ({ value }) => value)) {
    const locations = isPinned
      ? 'the unwoven class that AspectJ keeps inside this one'
      : listSome([...new Set(found.map(({ location }) => location))], 6);
    notices.warn('not-erased', `${label} stays in ${locations}`, { source: edited.place.source, target });
  }
  return values;
}

/** AspectJ can store the unwoven class as a difference from the woven class's bytes. Then no constant may change. */
function keepsUnwovenClass(bytes: Buffer): boolean {
  return bytes.includes('org.aspectj.weaver.WeaverState') && readClass(bytes).model.isReweavable === true;
}

function warnOfOtherFiles(
  losses: readonly Loss[],
  draft: Draft,
  updates: readonly IndexUpdate[],
  setting: Setting,
): void {
  const { notices } = setting;
  const lossesByKey = groupBy(losses, keyOf);
  const search = new ValueSearch([...lossesByKey.values()].flatMap((same) => same.slice(0, 1)));
  // `eraseInClass` has already searched each class for the values that it lost, and has warned of them.
  const searched = new Set(losses.map((loss) => `${loss.source}\0${keyOf(loss)}`));
  const archives = new Set(draft.plan.edited.map(({ place }) => draft.places.archiveAt(place.archive)));
  const stale = notices.all.filter(({ code }) => code === 'stale-index');
  const copies = new Set([...updates, ...stale].flatMap(({ source }) => source ?? []));

  const holders = new Map<string, string[]>();
  // Indexes and generated code come first, so that a long list of classes does not push them out of the message.
  for (const file of filesToSearch(draft, archives, copies).sort((a, b) => Number(b.isCopy) - Number(a.isCopy))) {
    setting.checkpoint();
    const source = file.archive.labelOf(file.entry);
    try {
      for (const key of new Set(valuesInFile(file, draft.patch.read(file), search).map(keyOf))) {
        if (!searched.has(`${source}\0${key}`)) addTo(holders, key, source);
      }
    } catch (error) {
      const reason = faultsOf(error)[0]?.message ?? '';
      notices.warn('not-erased', `this file could not be searched for old values: ${reason}`, { source });
    }
  }
  for (const [key, files] of holders) {
    const [loss] = lossesByKey.get(key) ?? [];
    if (!loss) continue;
    const { label, source, target } = loss;
    notices.warn('not-erased', `${label} is also in ${listSome(files, 6)}`, { source, target });
  }
}
