// The text form of a list of changes.
import type { Difference } from '../../operations/diff/diff.js';
import { escapeControls, type Terminal } from '../terminal.js';

const subjects = { annotation: '', default: 'default, ', 'initial-value': 'initial value, ', class: 'generated, ' };

export async function printChanges(changes: readonly Difference[], terminal: Terminal): Promise<void> {
  const { paint } = terminal;
  let heading = '';
  for (const change of changes) {
    const { target, kind, subject, source, old, nowVisible } = change;
    const moved = nowVisible === undefined ? '' : `now ${nowVisible ? 'visible' : 'invisible'}, `;
    const next = `${paint('bold', target)}  ${paint('dim', `// ${subjects[subject] || `${kind}, `}${moved}${escapeControls(source)}`)}\n`;
    let text = next === heading ? '' : (heading = next);
    const [before, after] = aroundDifference(
      old?.text,
      subject === 'class' ? `@interface ${target}` : change.new?.text,
    );
    if (before) text += `${paint('red', `  - ${before}`)}\n`;
    if (after) text += `${paint('green', `  + ${after}`)}\n`;
    await terminal.print(text);
  }
}

const [longestShared, context] = [300, 60];

/** Where the old and the new text begin or end with the same long stretch, shortens it, so that the change stands out. */
function aroundDifference(old: string | undefined, next: string | undefined): (string | undefined)[] {
  if (!old || !next) return [old, next];
  const shortest = Math.min(old.length, next.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === next[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === next.at(-1 - tail)) tail++;
  return [old, next].map((text) => {
    const start =
      head > longestShared ? `${text.slice(0, context)} … ${text.slice(head - context, head)}` : text.slice(0, head);
    return start + (tail > longestShared ? `${text.slice(head, context - tail)} …` : text.slice(head));
  });
}
