import { Input } from '../../src/storage/archive/input.ts';
import { readClass } from '../../src/classfile/read-class.ts';
import { isClassFile } from '../../src/classfile/format/structure.ts';
import { writeClass } from '../../src/classfile/write-class.ts';
import { Notices } from '../../src/model/diagnostic.ts';

/**
 * Reads each class of a JAR and writes it back twice: untouched, and with every annotation and default encoded again.
 * Gives the classes that did not come back with the same bytes.
 */
export function roundTrip(jar) {
  const input = new Input(jar, false, new Notices());
  const result = { classes: 0, untouched: [], encodedAgain: [] };
  for (const entry of input.root.entries.filter(({ name }) => name.endsWith('.class'))) {
    const bytes = input.root.read(entry);
    if (!isClassFile(bytes)) continue;
    const file = readClass(bytes);
    // The writer copies the bytes of any object that it has read itself, so these must be new ones throughout.
    const annotations = new Map([...file.model.annotations].map(([member, list]) => [member, structuredClone(list)]));
    const defaults = new Map([...file.model.defaults].map(([member, value]) => [member, structuredClone(value)]));
    if (!writeClass(file, file.model).equals(bytes)) result.untouched.push(entry.name);
    if (!writeClass(file, { ...file.model, annotations, defaults }).equals(bytes)) result.encodedAgain.push(entry.name);
    result.classes++;
  }
  input.close();
  return result;
}
