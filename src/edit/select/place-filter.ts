// `own` and `archive`: which parts of the input a selection takes.
import type { RuleReader } from '../../language/resolve/rule-reader.js';
import { escapeRegExp } from '../../language/syntax/name-pattern.js';
import { locate, wholeOf, type SourceText } from '../../language/syntax/source-text.js';
import { piecesOf, textOfTemplatePart } from '../../language/syntax/variables.js';
import { fault, type Fault } from '../../model/diagnostic.js';
import type { ClassRoot, Packaging } from '../../model/place.js';
import type { Selection } from '../../model/rule.js';
import { listSome, nearest } from '../../model/suggest.js';

export class PlaceFilter {
  /** A fault for `own` if the input has no such classes, and for each pattern that fits no archive. */
  readonly unmatched: Fault[] = [];
  private readonly own: boolean;
  private readonly archives = new Set<number>();
  private readonly packaging: Packaging;

  constructor({ own = false, archive }: Selection, reader: RuleReader) {
    const { packaging, origin } = reader.setting;
    [this.own, this.packaging] = [own, packaging];
    if (own && !packaging.hasOwnClasses()) {
      const message = `the input has no classes of its own${this.listing('; --archive selects one of its archives: ')}`;
      this.unmatched.push(fault('no-match', message, { location: origin?.locationOf(['own']) }));
    }
    reader.each('archive', archive, (source) => {
      const pattern = patternOf(source, reader);
      const named = packaging.nestedArchives().filter(({ fileName }) => pattern.test(fileName));
      for (const number of named.flatMap(({ numbers }) => numbers)) this.archives.add(number);
      if (named.length === 0) this.unmatched.push(this.noSuchArchive(source));
    });
  }

  /** A class without a root is a generated one that has no place yet. It goes among the application's own. */
  admits(root: ClassRoot | undefined): boolean {
    if (!root) return this.own;
    return this.archives.has(root.archive) || (this.own && this.packaging.isOwn(root));
  }

  mayConcernArchive(archive: number): boolean {
    return this.archives.has(archive) || (this.own && this.packaging.hasOwnClasses(archive));
  }

  private noSuchArchive(source: SourceText): Fault {
    const names = this.packaging.nestedArchives().map(({ fileName }) => fileName);
    const near = names.find((name) => name.includes(source.text)) ?? nearest(source.text, names);
    const advice = near ? `; did you mean \`${near}\`?` : this.listing('; it has ') || '; it has none that was opened';
    const message = `the input has no nested archive with the file name ${source.text}${advice}`;
    return fault('no-match', message, { location: locate(wholeOf(source)) });
  }

  private listing(introduction: string): string {
    const names = this.packaging.nestedArchives().map(({ fileName }) => fileName);
    return names.length ? introduction + listSome(names, 6) : '';
  }
}

/** `*` stands for any text, but not where it comes from a variable. */
function patternOf(source: SourceText, reader: RuleReader): RegExp {
  const parts = reader
    .withVariables((variables) => piecesOf(source, variables))
    .map((piece) =>
      'text' in piece
        ? piece.text.split(/\*+/).map(escapeRegExp).join('.*')
        : escapeRegExp(textOfTemplatePart(piece.value)),
    );
  return new RegExp(`^${parts.join('')}$`, 's');
}
