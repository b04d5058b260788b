import { join } from 'node:path';
import { classFilesIn } from './files.js';

const wanted = /^\s*(Runtime(?:Visible|Invisible)\w*Annotations|AnnotationDefault|Deprecated):/;
/** The annotations in which a compiler describes the class once more. Their bytes need judges of their own. */
export const compilersOwn = /\b(?:kotlin\.Metadata|scala\.reflect\.Scala(?:Long)?Signature)\b/;
const indentOf = (line) => line.search(/\S|$/);

/**
 * The annotation attributes that `javap -v` shows in a folder, by class, member and attribute. Constant pool indexes
 * are taken out; the tags of values, the lengths of tables and the order of annotations stay.
 */
export async function javap(judge, folder) {
  const files = classFilesIn(folder);
  const text = await judge.ask('javap', '-v', '-p', ...files.map((name) => join(folder, name)));
  const found = {};
  text
    .split(/^Classfile .*\n/m)
    .slice(1)
    .forEach((listing, index) => {
      const lines = listing.slice(listing.search(/^\{$/m)).split(/\r?\n/);
      const around = [];
      for (let at = 0; at < lines.length; at++) {
        const line = lines[at];
        if (!line.trim()) continue;
        while (around.length && indentOf(around.at(-1)) >= indentOf(line)) around.pop();
        const name = wanted.exec(line)?.[1];
        if (!name) {
          around.push(line);
          continue;
        }
        const body = [];
        // javap indents an attribute that it does not know, as if it were a part of the one before.
        const isInside = (next) => indentOf(next) > indentOf(line) && !next.endsWith('(unknown attribute)');
        while (at + 1 < lines.length && isInside(lines[at + 1])) body.push(lines[++at].trim());
        // Methods can differ in their return type alone, which is in the heading.
        const place = [files[index], ...around.map((heading) => heading.trim()), name].join(' > ');
        const annotations = normalise(body, name);
        const others = annotations.filter((each) => !compilersOwn.test(each));
        if (others.length || annotations.length === 0) found[place] = others;
      }
    });
  return found;
}

function normalise(lines, name) {
  const annotations = lines
    .map((line) => (/^(?:\d+|default_value): \S*#\d/.test(line) ? line.replace(/#\d+/g, '#') : line))
    .join('\n')
    .split(/^\d+: (?=#)/m)
    .map((each) => each.trim());
  // The order of annotations at different positions in a type means nothing.
  return (name.includes('Type') ? annotations.sort() : annotations).filter(Boolean);
}
