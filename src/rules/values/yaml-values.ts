// The values of a YAML or JSON file, under the names that Spring Boot gives them.
import { isAlias, isMap, isScalar, isSeq, type Document, type YAMLMap } from 'yaml';
import { jsonFaultIn } from '../../language/syntax/json.js';
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import { fail } from '../../model/diagnostic.js';
import { describeCount, limits } from '../../model/limits.js';
import { adviceFor, errorsOf, spanAt } from '../yaml/errors.js';
import { parseYaml, withoutTabs } from '../yaml/tree.js';
import { valueSetOf, type ValueSet } from './value-set.js';

export function readYamlValues(source: SourceText, mayBeSeveral: boolean): ValueSet[] {
  return valueSetsOf(parseYaml(source), source, mayBeSeveral);
}

/** JSON is read as YAML, because `JSON.parse` would turn `1.10` into `1.1`. */
export function readJsonValues(source: SourceText): ValueSet[] {
  const documents = parseYaml(withoutTabs(source));
  // YAML allows more than JSON, and would take `1 // comment` for one value.
  const fault = jsonFaultIn(source);
  if (fault) failAt(fault.span, 'syntax', fault.message);
  const start = source.text.search(/\S/);
  if (source.text[start] !== '{' && source.text.trim() !== 'null')
    refuse(source, start, 'a file of values must be a JSON object, such as {"name": "value"}');
  return valueSetsOf(documents, source, false);
}

function refuse(source: SourceText, at: unknown, message: string): never {
  return failAt(spanAt(source, at), 'syntax', message);
}

function valueSetsOf(documents: readonly Document.Parsed[], source: SourceText, mayBeSeveral: boolean): ValueSet[] {
  const [error] = documents.flatMap(errorsOf);
  if (error) refuse(source, error.pos[0], adviceFor(error, source));
  const roots = documents.map(({ contents }) => contents).filter((node) => !isNull(node));
  if (roots.length > 1 && !mayBeSeveral) {
    const advice = 'say which count with --profile NAME, or with `--profile default` for no profile';
    refuse(source, roots[1], `the file has several YAML documents; ${advice}`);
  }
  return roots.map((root) => flatten(root, source));
}

function flatten(root: unknown, source: SourceText): ValueSet {
  const [values, emptyLists] = [new Map<string, string>(), new Set<string>()];
  if (!isMap(root)) refuse(source, root, 'a file of values must be a map of names to values, such as `name: value`');

  let nameCharacters = 0;
  const add = (name: string, node: unknown): void => {
    if ((nameCharacters += name.length) > limits.expandedCharacters) {
      const message = `the joined names have more than the limit of ${describeCount(limits.expandedCharacters)} characters`;
      fail('limit-exceeded', message, { source: source.file });
    }
    if (isMap(node)) {
      if (node.flow && source.text.startsWith('{{', node.range?.[0]))
        refuse(source, node, 'YAML reads a value that begins with {{ as a map; put it in single quotes');
      for (const [key, value] of entriesOf(node, source))
        add(name === '' || key.startsWith('[') ? name + key : `${name}.${key}`, value);
    } else if (isSeq(node) && node.items.length > 0) node.items.forEach((item, i) => add(`${name}[${i}]`, item));
    else values.set(name, isNull(node) || isSeq(node) ? '' : textOf(node, source));
    if (isSeq(node) && node.items.length === 0) emptyLists.add(name);
  };
  add('', root);
  return valueSetOf(values, emptyLists);
}

function isNull(node: unknown): boolean {
  return node === null || (isScalar(node) && node.value === null);
}

/** The text without its quotes and escapes, and not the number or boolean that YAML would make of it. */
function textOf(node: unknown, source: SourceText): string {
  if (isScalar(node)) return node.source ?? '';
  const misquoted = 'YAML reads a value that begins with * as an alias; put it in single quotes';
  return refuse(source, node, isAlias(node) ? misquoted : 'a name must be text; put it in single quotes');
}

/** Includes the entries that `<<` merges in. The map's own keys win, and an earlier map wins over a later one. */
function entriesOf(map: YAMLMap, source: SourceText): Map<string, unknown> {
  const entries = new Map<string, unknown>();
  for (const { key, value } of map.items) {
    if (!isScalar(key) || typeof key.value !== 'symbol') {
      entries.set(textOf(key, source), value);
      continue;
    }
    for (const merged of isSeq(value) ? value.items : [value]) {
      if (!isMap(merged)) refuse(source, merged, '`<<` takes a map, or the alias of one that stands before it');
      for (const [name, node] of entriesOf(merged, source)) if (!entries.has(name)) entries.set(name, node);
    }
  }
  return entries;
}
