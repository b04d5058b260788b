// Small JARs with manifests and other files exactly as written.
import { readFileSync } from 'node:fs';
import { filesIn } from './files.js';
import { craftZip, entryAt } from './zip.js';

/** A JAR of these files, and of the files in `classes` whose paths match. */
export function jarWith(files, classes, pattern = /./) {
  const compiled = Object.entries(classes ? filesIn(classes) : {}).filter(([name]) => pattern.test(name));
  return craftZip([...Object.entries(files), ...compiled].map(([name, content]) => ({ name, content })));
}

export const manifestPath = 'META-INF/MANIFEST.MF';

export function bundleManifest(name, ...headers) {
  const all = ['Manifest-Version: 1.0', 'Bundle-ManifestVersion: 2', `Bundle-SymbolicName: ${name}`, ...headers];
  return { [manifestPath]: `${all.join('\r\n')}\r\n\r\n` };
}

export const textAt = (jar, ...path) => entryAt(readFileSync(jar), ...path).toString();

/** The command that ends a warning. */
export const commandIn = ({ message }) => message.slice(message.indexOf('run: ') + 'run: '.length);
