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
    if (old) text += `${paint('red', `  - ${old.text}`)}\n`;
    if (change.new)
      text += `${paint('green', `  + ${subject === 'class' ? `@interface ${target}` : change.new.text}`)}\n`;
    await terminal.print(text);
  }
}

function changeRecord({ old, new: next, ...rest }: Change): object {
  const change = old && next ? 'changed' : old ? 'removed' : 'added';
  return { change, ...rest, type: (next ?? old)?.annotation.type, old: old?.text ?? null, new: next?.text ?? null };
}
