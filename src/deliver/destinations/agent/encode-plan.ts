// Encodes the plan for the agent's runtime. `Plan.java` in `jvm/agent` decodes it.
import { valueTags } from '../../../classfile/annotations/annotation-codec.js';
import { numberEntry } from '../../../classfile/format/constant-pool.js';
import { DataWriter } from '../../../classfile/format/data-writer.js';
import type { Value } from '../../../model/annotation.js';
import { cached, groupBy } from '../../../model/collections.js';
import { descriptorOfClass, descriptorOfLiteral } from '../../../model/descriptor.js';
import type { Notices } from '../../../model/diagnostic.js';
import type { Reach, Sample } from '../../../model/reach.js';
import { listSome } from '../../../model/suggest.js';
import { kindLetterOf, type ClassEdit } from './class-edit.js';
import type { NewType } from './new-types.js';
import type { PlannedClass, Variant } from './planned-classes.js';

export function encodePlan(
  planned: readonly PlannedClass[],
  newTypes: readonly NewType[],
  reaches: readonly Reach[],
  notices: Notices,
): Buffer {
  const values = new ValueEncoder();
  const byName = new Map(planned.map((each) => [each.name, each]));
  const names = new Set([...byName.keys(), ...newTypes.flatMap(({ triggers }) => [...triggers])]);
  const classes = [...names].map((name) => {
    const { variants = [], knownSites = [] } = byName.get(name) ?? {};
    const used = { always: new Set<number>(), onlyAtLoad: new Set<number>() };
    const encoded = variants.map((variant) => ({
      ...variant,
      bytes: encodeClass(variant.edit, (out, value, when) => values.write(out, value, used[when])).toString('latin1'),
    }));
    const onlyAtLoad = variants.find(({ edit }) => edit.onlyAtLoad)?.edit.onlyAtLoad;
    return { name, onlyAtLoad, used, knownSites, variants: joinVariants(name, encoded, notices) };
  });

  const out = new DataWriter();
  values.writeDeferred(out);
  out.list(newTypes, ({ name, neighbour, bytes, isInJar }) =>
    out.text(name).optionalText(neighbour).bytes(bytes).boolean(isInJar),
  );
  const writeSample = ({ type, elements }: Sample): DataWriter =>
    out.text(type).list(elements, ({ name, value }) => values.write(out.text(name), value, new Set()));
  out.list(reaches, ({ rule, conditions, annotations }) => {
    out.int(rule).list(conditions, (expressions) => out.list(expressions, (expression) => out.text(expression)));
    out.list(annotations, (samples) => out.list(samples, writeSample));
  });
  out.list(classes, ({ name, onlyAtLoad, used, knownSites, variants }) => {
    out.text(name.replaceAll('.', '/')).optionalText(onlyAtLoad);
    const triggered = newTypes.flatMap(({ triggers }, index) => (triggers.has(name) ? index : []));
    for (const numbers of [[...used.always, ...used.onlyAtLoad], [...used.onlyAtLoad], triggered, knownSites]) {
      out.list(numbers, (number) => out.int(number));
    }
    out.bytes(variants);
  });
  return out.finish();
}

/** Classes that all get the same edit need no marks. Those with the same marks should get the same edit. */
function joinVariants(name: string, variants: readonly (Variant & { bytes: string })[], notices: Notices): Buffer {
  const editsOf = (some: typeof variants): string[] => [...new Set(some.map(({ bytes }) => bytes))];
  const needsMarks = editsOf(variants).length > 1;
  const out = new DataWriter();
  for (const alike of groupBy(variants, ({ marks }) => (needsMarks ? marks.join() : '')).values()) {
    if (editsOf(alike).length > 1) {
      const sources = listSome(alike.map(({ source }) => source));
      const message = `the rules treat these classes differently, but the agent cannot tell them apart, and gives each the first edit that fits: ${sources}`;
      notices.warn('agent-ambiguous', message, { target: name });
    }
    const marks = needsMarks ? (alike[0]?.marks ?? []) : [];
    for (const bytes of editsOf(alike)) out.list(marks, (mark) => out.int(mark)).raw(Buffer.from(bytes, 'latin1'));
  }
  return out.finish();
}

function encodeClass(
  { raisesVersion, members }: ClassEdit,
  write: (out: DataWriter, value: Value | undefined, when: 'always' | 'onlyAtLoad') => void,
): Buffer {
  const out = new DataWriter().boolean(raisesVersion);
  out.list(members, ({ member, annotations, defaultValue, initialValue }) => {
    const when = member?.kind === 'record-component' ? 'onlyAtLoad' : 'always';
    out.byte(kindLetterOf(member).charCodeAt(0));
    out.text(member?.name ?? '').text(member?.descriptor ?? '');
    out.list(annotations, ({ attribute, slot, parameterCount, position, expected, wanted }) => {
      out.text(attribute).bytes(slot).int(parameterCount).int(position);
      for (const annotation of [expected, wanted]) write(out, annotation && { kind: 'annotation', annotation }, when);
    });
    for (const value of [defaultValue?.before, defaultValue?.after, initialValue]) write(out, value, 'onlyAtLoad');
  });
  return out.finish();
}

class ValueEncoder {
  /** The encoded values whose variables are filled in at run time, each with its index. */
  private readonly deferred = new Map<string, number>();

  /** Writes a value, and adds the index of each deferred value within it to `used`. */
  write(out: DataWriter, value: Value | undefined, used: Set<number>): void {
    if (!value) {
      out.byte(0);
      return;
    }
    const waiting = encodeDeferred(value)?.toString('latin1');
    const index = waiting === undefined ? undefined : cached(this.deferred, waiting, () => this.deferred.size);
    if (index !== undefined) used.add(index);
    const parts: Parts = index === undefined ? partsOf(value) : { tag: '?', bits: BigInt(index) };
    const { tag = valueTags[value.kind], bits = 0n, text = '', names = [], items = [] } = parts;
    out.byte(tag.charCodeAt(0)).long(bits).text(text);
    out.list(names, (name) => out.text(name)).list(items, (item) => this.write(out, item, used));
  }

  writeDeferred(out: DataWriter): void {
    out.list([...this.deferred.keys()], (encoded) => out.raw(Buffer.from(encoded, 'latin1')));
  }
}

interface Parts {
  readonly tag?: string;
  readonly bits?: bigint;
  readonly text?: string;
  readonly names?: readonly string[];
  readonly items?: readonly Value[];
}

function partsOf(value: Value): Parts {
  switch (value.kind) {
    case 'string':
      return { text: value.value };
    case 'class':
      return { text: descriptorOfLiteral(value) };
    case 'enum':
      return { text: descriptorOfClass(value.type), names: [value.name] };
    case 'array':
      return { items: value.items };
    case 'annotation': {
      const { type, elements } = value.annotation;
      const names = elements.map(({ name }) => name);
      return { text: descriptorOfClass(type), names, items: elements.map((each) => each.value) };
    }
    default: {
      const entry = numberEntry(value);
      return { bits: entry.length > 5 ? entry.readBigInt64BE(1) : BigInt(entry.readInt32BE(1)) };
    }
  }
}

/** The runtime reads a text before each variable, and one after the last. */
function encodeDeferred(value: Value): Buffer | undefined {
  if (!value.deferred) return undefined;
  const { parts, constants = [] } = value.deferred;
  const textAt = (index: number): string => (typeof parts[index] === 'string' ? parts[index] : '');
  const variables = parts.flatMap((part, index) => (typeof part === 'string' ? [] : { ...part, index }));
  const out = new DataWriter().byte(valueTags[value.kind].charCodeAt(0));
  out.list(variables, ({ name, fallback, index }) => {
    const textBefore = textAt(index - 1);
    out.text(textBefore).text(name).optionalText(fallback);
  });
  out.text(textAt(parts.length - 1)).text(value.kind === 'enum' ? descriptorOfClass(value.type) : '');
  return out.list(constants, (name) => out.text(name)).finish();
}
