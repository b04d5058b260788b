import type { Command } from 'commander';
import { inspect, type FoundAnnotation, type InspectedClass, type InspectOptions } from '../index.js';
import { addExample, addGeneralOptions, addSelectionOptions, repeatable } from './options.js';
import type { Session } from './session.js';
import { escapeControls, toJson, type Paint, type Terminal } from './terminal.js';

type Flags = InspectOptions & { json?: boolean; summary?: boolean; full?: boolean };

export function defineInspect(program: Command, session: Session): void {
  const command = program
    .command('inspect')
    .description('list annotations, grouped by class')
    .argument('<input...>', 'class files, folders or archives')
    .option(
      '-a, --annotation <annotation>',
      "only this type, pattern or value: Column, 'com.acme.*', '@Size(max = 5)'",
      repeatable,
    )
    .option('--meta', 'also annotations whose types are annotated with it')
    .option('--defaults', 'fill in the defaults of absent elements')
    .option('--inherited', 'add what classes inherit through @Inherited')
    .option('--summary', 'count by type')
    .option('--full', 'do not shorten long values');
  addGeneralOptions(addSelectionOptions(command), { classpath: true, matching: true });
  addExample(command, 'inspect app.jar --in Foobar', "inspect app.jar --annotation '@Route(method = POST)' --json");

  command.action(async (inputs: string[], { json, summary, full, ...options }: Flags) => {
    const { terminal } = session;
    const counts = new Map<string, number>();
    const printer: InspectOptions = summary
      ? { onAnnotation: ({ type }) => void counts.set(type, (counts.get(type) ?? 0) + 1) }
      : json
        ? { onAnnotation: jsonPrinter(terminal) }
        : { onClass: (inspected) => terminal.print(printClass(inspected, terminal.paint)), shorten: !full };
    const { diagnostics } = await inspect(inputs, { ...options, ...session.control, ...printer });
    if (summary) await printSummary(counts, json, terminal);
    await session.report(diagnostics);
  });
}

/** Most lines share their start with the line before, and their end with many others, so those parts are encoded once. */
function jsonPrinter(terminal: Terminal): (found: FoundAnnotation) => Promise<void> | undefined {
  let start = { source: '', json: '' };
  const [hiddenMarkers, visibleMarkers] = [new Map<string, string>(), new Map<string, string>()];
  return ({ source, target, kind, type, visible, text, values, annotation, container, inheritedFrom }) => {
    if (source !== start.source) start = { source, json: `{"source":${toJson(source)},"target":` };
    const isMarker = annotation.elements.length === 0 && container === undefined && inheritedFrom === undefined;
    const ends = isMarker ? (visible ? visibleMarkers : hiddenMarkers) : undefined;
    let end = ends?.get(type);
    if (end === undefined) {
      end = `,${toJson({ type, visible, text, values, container, inheritedFrom }).slice(1)}\n`;
      ends?.set(type, end);
    }
    return terminal.print(`${start.json}${toJson(target)},"kind":"${kind}"${end}`);
  };
}

function printClass(inspected: InspectedClass, paint: Paint): string {
  const printAll = (annotations: readonly FoundAnnotation[], owner: string, indent: string): string => {
    let text = '';
    for (const found of annotations) text += `${indent}${paint('cyan', found.text)}${remarksOn(found, owner, paint)}\n`;
    return text;
  };
  let text = `${paint('bold', inspected.declaration)}  ${paint('dim', `// ${escapeControls(inspected.source)}`)}\n`;
  text += printAll(inspected.annotations, inspected.target, '  ');
  for (const { declaration, target, annotations } of inspected.members) {
    text += `  ${declaration}  ${paint('dim', `// ${target}`)}\n${printAll(annotations, target, '    ')}`;
  }
  return `${text}\n`;
}

function remarksOn(
  { target, kind, visible, container, inheritedFrom }: FoundAnnotation,
  owner: string,
  paint: Paint,
): string {
  const remarks = [];
  if (target !== owner) remarks.push(target);
  if (kind === 'record-component') remarks.push('record component');
  if (container) remarks.push(`in @${escapeControls(container)}`);
  if (inheritedFrom) remarks.push(`inherited from ${escapeControls(inheritedFrom)}`);
  if (!visible) remarks.push('invisible');
  return remarks.length ? `  ${paint('dim', `// ${remarks.join(' - ')}`)}` : '';
}

async function printSummary(
  counts: ReadonlyMap<string, number>,
  json: boolean | undefined,
  terminal: Terminal,
): Promise<void> {
  const rows = [...counts].sort(([typeA, a], [typeB, b]) => b - a || (typeA < typeB ? -1 : 1));
  const width = String(rows[0]?.[1] ?? 0).length;
  for (const [type, count] of rows) {
    const line = `${String(count).padStart(width)}  ${terminal.paint('cyan', `@${escapeControls(type)}`)}\n`;
    await (json ? terminal.printJson({ type, count }) : terminal.print(line));
  }
}
