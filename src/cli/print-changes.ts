import type { Change, Difference } from '../index.js';
import { escapeControls, type Terminal } from './terminal.js';

const subjects = { annotation: '', default: 'default, ', 'initial-value': 'initial value, ', class: 'generated, ' };

export async function printChanges(changes: readonly Difference[], json: boolean, terminal: Terminal): Promise<void> {
  const { paint } = terminal;
  let heading = '';
  for (const change of changes) {
    if (json) {
      await terminal.printJson(changeRecord(change));
      continue;
    }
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

/** Cuts a long start or end that both texts share, so that what changed can be found. */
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

function changeRecord({ old, new: next, ...rest }: Change): object {
  const change = old && next ? 'changed' : old ? 'removed' : 'added';
  return { change, ...rest, type: (next ?? old)?.annotation.type, old: old?.text ?? null, new: next?.text ?? null };
}
