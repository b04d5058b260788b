// Makes classes that no compiler would write, with java-class-tools as it comes and so not with our own writer.
import { readFileSync, writeFileSync } from 'node:fs';
import { JavaClassFileReader, JavaClassFileWriter } from 'java-class-tools';

/** Changes a class file in place. `change` gets the library's structure, and helpers for constants and attributes. */
export function operate(path, change) {
  const file = new JavaClassFileReader().read(readFileSync(path));
  const constant = (entry) => {
    file.constant_pool[file.constant_pool_count] = entry;
    return file.constant_pool_count++;
  };
  const text = (value) => constant({ tag: 1, length: value.length, bytes: [...Buffer.from(value, 'latin1')] });
  const textAt = (index) => Buffer.from(file.constant_pool[index].bytes).toString('latin1');
  const attribute = (owner, name) => owner.attributes.find((each) => textAt(each.attribute_name_index) === name);
  /** The library would decode an attribute by its name, so it is written under another and renamed afterwards. */
  const renames = [];
  const addAttribute = (owner, name, info) => {
    renames.push(name);
    owner.attributes.push({ attribute_name_index: text(`~${name.slice(1)}`), attribute_length: info.length, info });
    owner.attributes_count++;
  };
  change(file, { constant, text, attribute, addAttribute });
  writeFileSync(path, new JavaClassFileWriter().write(file).buffer);
  for (const name of renames) replaceBytes(path, `~${name.slice(1)}`, name);
}

export function replaceBytes(path, old, replacement) {
  const content = readFileSync(path, 'latin1');
  if (!content.includes(old)) throw new Error(`${path} does not hold ${old}`);
  writeFileSync(
    path,
    content.replaceAll(old, () => replacement),
    'latin1',
  );
}

export const u2 = (value) => [value >> 8, value & 0xff];
