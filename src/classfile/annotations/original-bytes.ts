// The bytes that annotations and values were read from. What an edit leaves untouched is copied from them, because
// decoding loses details, such as which of two equal constants is meant, or that a `boolean` was stored as 2.
import type { Annotation, Value } from '../../model/annotation.js';
import type { StoredAnnotation } from '../../model/class-model.js';
import type { ByteReader } from '../format/bytes.js';
import { readerOf, type RawAttribute } from '../format/structure.js';
import type { AnnotationAttribute } from './annotation-attributes.js';
import { readTypeTarget } from './type-annotation-codec.js';

/** Annotations and values are looked up by identity, since an edit makes new objects only for what it changes. */
export class OriginalBytes {
  private readonly spans = new Map<Annotation | Value, { bytes: Buffer; start: number; end: number }>();

  readonly of = (part: Annotation | Value): Buffer | undefined => {
    const span = this.spans.get(part);
    return span?.bytes.subarray(span.start, span.end);
  };

  /** `decoded` must be all the annotations that were read from the attribute, in their stored order. */
  addAttribute(raw: RawAttribute, { form }: AnnotationAttribute, decoded: readonly StoredAnnotation[]): void {
    const reader = readerOf(raw);
    let next = 0;
    for (let tables = form === 'parameter' ? reader.u1() : 1; tables > 0; tables--) {
      for (const { annotation } of decoded.slice(next, (next += reader.u2()))) {
        if (form === 'type') readTypeTarget(reader);
        this.addAnnotation(annotation, reader, raw.bytes);
      }
    }
  }

  addDefault(raw: RawAttribute, decoded: Value): void {
    this.addValue(decoded, readerOf(raw), raw.bytes);
  }

  /** JVMS 4.7.16: a type, a count, and a name before each value. */
  private addAnnotation(annotation: Annotation, reader: ByteReader, bytes: Buffer): void {
    const start = reader.skip(4);
    for (const { value } of annotation.elements) {
      reader.skip(2);
      this.addValue(value, reader, bytes);
    }
    this.spans.set(annotation, { bytes, start, end: reader.offset });
  }

  /** JVMS 4.7.16.1: a tag, and then an annotation, two indexes for an enum, or one index or count. */
  private addValue(value: Value, reader: ByteReader, bytes: Buffer): void {
    const start = reader.skip(1);
    if (value.kind === 'annotation') this.addAnnotation(value.annotation, reader, bytes);
    else reader.skip(value.kind === 'enum' ? 4 : 2);
    if (value.kind === 'array') for (const item of value.items) this.addValue(item, reader, bytes);
    this.spans.set(value, { bytes, start, end: reader.offset });
  }
}
