// Looks for old values outside the class that they were taken from.
import { ConstantUses } from '../../classfile/constants/constant-uses.js';
import { hasCode } from '../../model/diagnostic.js';
import type { Archive, Located } from '../../storage/archive/archive.js';
import { isClassEntry } from '../../storage/archive/entry.js';
import type { Draft } from '../draft.js';
import { generatedCodeIn, indexEntriesIn } from '../frameworks/copy-files.js';
import type { OldValue } from './old-values.js';
import { remainsIn, scalaSignatureOf } from './remains.js';
import { isLongText, type ValueSearch } from './value-search.js';

interface OtherFile extends Located {
  /** Whether a tool made the file from annotations. If so, even a short old value in it is no coincidence. */
  readonly isCopy: boolean;
}

/**
 * The classes and indexes in the edited archives, and generated code in any archive. Other libraries are left out: they
 * know nothing of the edited classes, so a value that they share is a coincidence. Other resources are left out too:
 * no tool copied annotations into them.
 *
 * @param copies the labels of further files that, according to a framework, hold copies of the edited annotations
 */
export function filesToSearch(draft: Draft, edited: ReadonlySet<Archive>, copies: ReadonlySet<string>): OtherFile[] {
  return draft.places.archives.flatMap((archive) => {
    const isEdited = edited.has(archive);
    const known = new Set([...generatedCodeIn(archive), ...(isEdited ? indexEntriesIn(archive) : [])]);
    return archive.entries.flatMap((entry) => {
      const isCopy = known.has(entry) || (!isClassEntry(entry) && copies.has(archive.labelOf(entry)));
      return isCopy || (isEdited && isClassEntry(entry)) ? { archive, entry, isCopy } : [];
    });
  });
}

export function valuesInFile(file: OtherFile, bytes: Buffer, search: ValueSearch): OldValue[] {
  const content = bytes.toString('latin1');
  if (!isClassEntry(file.entry)) return search.inData(content);
  try {
    const inSignature = search.inData(scalaSignatureOf(bytes)).filter(isLongText);
    if (!file.isCopy && search.partsOf(content).size === 0) return inSignature;
    return remainsIn(new ConstantUses(bytes), search)
      .filter(({ value, isName }) => !isName && value.isText && (file.isCopy || isLongText(value)))
      .map(({ value }) => value);
  } catch (error) {
    if (!hasCode(error, 'damaged-class', 'limit-exceeded')) throw error;
    return [...search.partsOf(content)];
  }
}
