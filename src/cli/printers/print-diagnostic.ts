import type { Diagnostic } from '../../model/diagnostic.js';
import { escapeControls, type Paint } from '../terminal.js';

const colours = { error: 'red', warning: 'yellow', note: 'cyan' } as const;
/** How many characters of a long line are shown on each side of the caret. */
const context = 70;

export function printDiagnostic(
  { severity, code, message, source, target, location }: Diagnostic,
  paint: Paint,
): string {
  const prefix =
    location?.file === undefined ? '' : `${escapeControls(location.file)}:${location.line}:${location.column}: `;
  const lines = [`${prefix}${paint(colours[severity], `${severity}[${code}]`)}: ${escapeControls(message)}`];
  if (location?.lineText) {
    const { lineText, column, length } = location;
    const start = column - 1;
    const shown = (from: number, to: number): string =>
      escapeControls(lineText.slice(Math.max(0, from), to).replaceAll('\t', ' '));
    const before = (start > context ? '…' : '') + shown(start - context, start);
    const after = shown(start, start + context) + (lineText.length > start + context ? '…' : '');
    const marks = '^'.repeat(Math.max(1, shown(start, start + Math.min(length, context)).length));
    lines.push(`  ${before}${after}`, `  ${' '.repeat(Array.from(before).length)}${paint(colours[severity], marks)}`);
  }
  if (target) lines.push(paint('dim', `  at ${escapeControls(target)}`));
  if (source) lines.push(paint('dim', `  in ${escapeControls(source)}`));
  return `${lines.join('\n')}\n`;
}
