// A class with the metadata that kotlinc 2.4 writes for this source, made without that compiler:
//
//     interface Shape { @P("new") val area: Int; @P("new") val label: String get() = ""; @A("new") fun draw(@A("new") scale: Int) }
import { filesIn } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';

const hex = [
  '002c0a0218020a0210000a000a0210080a0208040a0218020a0208030a02100e0a0208040a0210020a000a02180208661800320230014a',
  '2e10101a0230113216080110121a0230033a0c08131208080912040808280a4827620c08131208080912040808280a522810021a023003',
  '382658a704720c08081208080912040808280aa2060c1204080410051a04080610075228100b1a02300c3856589704720c080812080809',
  '12040808280aa2060c1204080d10051a04080e100fc00603',
];
export const soundMetadata = Buffer.from(hex.join(''), 'hex').toString('latin1');
const strings = [
  'Lt/Shape;',
  '',
  'area',
  '',
  'getArea$annotations',
  '()V',
  'getArea',
  '()I',
  'Lt/P;',
  'value',
  'new',
  'label',
  '',
  'getLabel$annotations',
  'getLabel',
  '()Ljava/lang/String;',
  'draw',
  '',
  'scale',
  'Llib/A;',
];

export const kotlinEdits = [
  { add: '@lib.A("x")', on: ['Shape', 'Shape#*(..)', 'Shape#*(..)[*]', 'Shape#*:property'], overwrite: true },
  { set: '@lib.A("x")', on: 'Shape#draw(Int)' },
  { remove: 'lib.A' },
];

/** Gives a function from the text of `d1` to an archive. */
export async function kotlinArchives({ readClass, writeClass }) {
  const files = filesIn(
    await judge.compile({
      'lib/A.java': '@Retention(RUNTIME) public @interface A { String value(); }',
      't/Shape.java':
        'interface Shape { int getArea(); String getLabel(); @lib.A("new") void draw(@lib.A("new") int scale); }',
    }),
  );
  const file = readClass(files['t/Shape.class']);
  const array = (name, kind, values) => ({
    name,
    value: { kind: 'array', items: values.map((value) => ({ kind, value })) },
  });
  return (d1) => {
    const elements = [array('mv', 'int', [2, 4, 0]), array('d1', 'string', [d1]), array('d2', 'string', strings)];
    const onClass = [{ annotation: { type: 'kotlin.Metadata', elements }, visible: true }];
    const annotations = new Map([...file.model.annotations, [undefined, onClass]]);
    return craftZip([
      { name: 'lib/A.class', content: files['lib/A.class'] },
      { name: 't/Shape.class', content: writeClass(file, { ...file.model, annotations }) },
    ]);
  };
}
