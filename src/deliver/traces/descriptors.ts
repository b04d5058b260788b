// A file that names an edited class and has the old value was likely made from the annotation, or overrides it.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import type { Annotation } from '../../model/annotation.js';
import { libraryOf } from '../../model/class-model.js';
import { groupBy } from '../../model/collections.js';
import { unlessDamaged } from '../../model/diagnostic.js';
import { fileNameOf, folderOf, foldersAbove, withoutRelease } from '../../model/place.js';
import type { Located } from '../../storage/archive/archive.js';
import type { Artifact } from '../frameworks/artifact.js';
import { repairInEditor } from '../frameworks/commands.js';
import { stale, type StaleCopy } from '../frameworks/framework.js';
import { isReadAtRunTime } from '../frameworks/readers.js';
import { plainValuesIn, stringsIn, type AnnotationEdit, type Origin } from './annotation-edits.js';

/** Data that a program may read, as opposed to sources, pages and images. Files in `META-INF` often have no extension. */
const dataFile =
  /\.(?:xml|json|properties|ya?ml|toml|conf|cfg|tld|idx|index|list|dat|ser)$|(?:^|\/)META-INF\/(?:.*\/)?(?:[^./]+|\w[\w.]*\.[A-Z][\w$]*)$/;

/** Files for editors, help pages and other tools. The program does not read them. */
const forTools =
  /(?:^|\/)(?:[\w-]*spring-configuration-metadata\.json|plugin-help\.xml|pom\.(?:xml|properties)|MANIFEST\.MF|(?:native-image|(?:[\w-]*-)?(?:docs?|help))\/.*|(?:openapi|swagger|[\w-]*javadoc)[^/]*)$/;

/** Settings that people write. They name a class for its log level, and are not made from it. */
const settings = /(?:^|\/)(?:logback|log4j2?|logging|application|bootstrap)(?:-[\w-]+)?\.\w+$/;

/** A larger file is data. It is passed over where reading it means inflating it. */
function isLarge({ entry }: Located): boolean {
  return 'size' in entry && Number(entry.size) > 4 << 20;
}

/** An edited class, with the old values that would give a descriptor away. */
export interface DescriptorSearch extends Pick<Origin, 'name' | 'place' | 'archive'> {
  readonly values: readonly string[];
}

export function staleDescriptors(
  all: readonly DescriptorSearch[],
  artifact: Artifact,
  isKnown: (file: Located) => boolean,
): StaleCopy[] {
  const searches = all.filter(({ values }) => values.length > 0);
  return [...groupBy(searches, ({ archive }) => archive)].flatMap(([archive, inArchive]) => {
    const folders = new Set(inArchive.flatMap(({ place }) => foldersAbove(withoutRelease(place.entry))));
    const byName = groupBy(inArchive, ({ name }) => name);
    const isCandidate = (name: string): boolean =>
      (folderOf(name) === '' || folders.has(folderOf(name)) || /(?:^|\/)[A-Z]+-INF\/(?!classes\/)/.test(name)) &&
      dataFile.test(name) &&
      !forTools.test(name) &&
      !settings.test(name);
    const libraries = [...new Set(inArchive.map(({ name }) => libraryOf(name) || name))];
    return artifact.resourcesIn(archive, isCandidate).flatMap((file) => {
      // A file can be named after the class, or after the old value, as one of services is.
      const fileName = fileNameOf(file.entry.name);
      const content = isKnown(file) || isLarge(file) ? undefined : unlessDamaged(() => artifact.read(file));
      if (!content || !libraries.some((library) => fileName.includes(library) || content.includes(library))) return [];
      const text = `${fileName}\n${unescaped(content.toString())}`;
      const named = [...new Set(text.match(/[\p{ID_Continue}$.]+/gu))].flatMap((word) => byName.get(word) ?? []);
      const outdated = named.filter(({ values }) => values.some((value) => hasValue(text, value)));
      const advice = 'this file names the class and has the old value, so the program may go by the file';
      return stale(file, outdated, advice, repairInEditor(file));
    });
  });
}

export function descriptorSearchFor({ name, place, archive, edits, isName }: Origin): DescriptorSearch {
  const values = [...groupBy(edits, ({ member }) => member).values()].flatMap((ofMember) => {
    const lost = ofMember.flatMap((edit) => (isAdvisory(edit.type) ? [] : textsIn(edit.old, edit)));
    // A value that `replace` carries over to another type is not lost.
    const kept = new Set(lost.length ? ofMember.flatMap((edit) => textsIn(edit.new, edit)) : []);
    return lost.filter((text) => !kept.has(text) && !isName(text) && !inAnyConfiguration.test(text));
  });
  return { name, place, archive, values };
}

const inAnyConfiguration = /^(?:true|false|-?\d+)$/i;

/** Hand-written files name classes for many reasons, so a class counts only for an annotation that a build may read. */
function textsIn(annotation: Annotation | undefined, { type }: AnnotationEdit): string[] {
  const classes = plainValuesIn(annotation).flatMap((value) => (value.kind === 'class' ? value.type : []));
  return [...stringsIn(annotation), ...(isReadAtRunTime(type) ? [] : classes)];
}

const entities: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The text without XML's comments and escapes, and those of JSON and properties files. */
function unescaped(text: string): string {
  return text
    .replace(/<!--.*?(?:-->|$)|(?<=\n|^)[ \t]*#[^\n]*/gs, '')
    .replace(/&(amp|lt|gt|quot|apos);/g, (_, name: string) => entities[name] ?? '')
    .replace(/\\([\\/":=])/g, '$1');
}

/** A value stands between quotes, tags or separators. The same word in prose or as the name of a tag does not count. */
function hasValue(text: string, value: string): boolean {
  for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + 1)) {
    const [before, after] = [
      text.slice(Math.max(0, at - 40), at),
      text.slice(at + value.length, at + value.length + 40),
    ];
    if (/(?:^|["'>=:,;|[\p{Cc}]|\n *-)\s*$|\0.$/u.test(before) && /^\s*(?:$|["'<=,;|\]\p{Cc}])/u.test(after))
      return true;
  }
  return false;
}
