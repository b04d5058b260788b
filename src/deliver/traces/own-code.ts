// The old values that an edited class has in its own code too, as when both were compiled from one constant.
import { isAdvisory } from '../../language/compilers/generators/advisory.js';
import { lostStringsOf, type Origin } from './annotation-edits.js';
import { hasAsPart, hasWhole, isDistinctive, type CodeHolder, type CodeTrace } from './code-trace.js';

/** `replaced` are the strings that `--constants` changes. If a longer string keeps one, the class is half changed. */
export function ownCodeTraces(holder: CodeHolder, { edits }: Origin, replaced: ReadonlySet<string>): CodeTrace[] {
  const isLoaded = (text: string): boolean =>
    holder.strings().some(({ value, methods }) => value === text && methods.length > 0);
  // A rebuild without the annotation would keep the constant too, so only new values count.
  return edits
    .filter((edit) => edit.new && !isAdvisory(edit.type))
    .flatMap((edit) => {
      const held = lostStringsOf(edit)
        .filter(isDistinctive)
        .filter((text) => isLoaded(text) || (replaced.has(text) && hasWhole(holder, text) && hasAsPart(holder, text)));
      return held.length
        ? { holder, edit, held, replaceable: held, hasMore: held.some((text) => hasAsPart(holder, text)) }
        : [];
    });
}
