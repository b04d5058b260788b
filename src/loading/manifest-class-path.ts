// The JARs and folders that a manifest's `Class-Path` adds to the class path.
import { readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hasCode, Notices } from '../model/diagnostic.js';
import { Archive, checkSize, ZipArchive } from '../storage/archive/archive.js';
import type { Entry } from '../storage/archive/entry.js';
import { Input } from '../storage/archive/input.js';
import { classPathUrlsOf } from '../storage/archive/manifest.js';
import { FileSource, reading } from '../storage/files/byte-source.js';

/** Follows `Class-Path` as the JVM does: depth first, each file once, and passing over what cannot be opened. */
export class ManifestClassPath {
  private readonly opened: Input[] = [];
  private readonly seen = new Set<string>();

  /** What a JAR names, directly or through others. An archive that is not a file of its own names nothing. */
  namedBy(jar: Archive): Archive[] {
    if (!(jar instanceof ZipArchive && jar.source instanceof FileSource)) return [];
    const urls = classPathUrlsOf(jar);
    if (urls.length === 0) return [];
    const { path } = jar.source;
    const base = reading(path, () => realpathSync.native(path));
    this.seen.add(base);
    return urls.flatMap((url) => {
      const archive = this.open(url, base);
      return archive ? [archive, ...this.namedBy(archive)] : [];
    });
  }

  close(): void {
    for (const input of this.opened) input.close();
  }

  private open(url: string, base: string): Archive | undefined {
    const path = existingPath(url, base);
    if (path === undefined || this.seen.has(path)) return undefined;
    this.seen.add(path);
    if (reading(path, () => statSync(path)).isDirectory()) return new PackageFolder(path);
    try {
      const input = new Input(path, false, new Notices());
      this.opened.push(input);
      return input.root instanceof ZipArchive ? input.root : undefined;
    } catch (error) {
      if (hasCode(error, 'unreadable-input', 'damaged-archive', 'unsupported-archive')) return undefined;
      throw error;
    }
  }
}

/** Undefined also for a URL that is malformed or names another host, so that a manifest never leads to the network. */
function existingPath(url: string, base: string): string | undefined {
  try {
    const baseUrl = pathToFileURL(base);
    const resolved = new URL(url, baseUrl);
    const isLocal = resolved.host === baseUrl.host && !resolved.pathname.startsWith('//');
    return isLocal ? realpathSync.native(fileURLToPath(resolved)) : undefined;
  } catch {
    return undefined;
  }
}

/** `Class-Path: .` is common, and the JAR may lie in a home folder or at the top of a disk. */
const mostListedFiles = 50_000;

/** The class files in those subfolders that could be packages, the shallowest first. */
class PackageFolder extends Archive {
  readonly entries: Entry[] = [];

  constructor(path: string) {
    super(path);
    const folders = [''];
    let listed = 0;
    for (const folder of folders) {
      const children = childrenOf(join(path, folder));
      for (const child of children) {
        if (child.isDirectory()) {
          if (/^[\p{ID_Continue}$]+$/u.test(child.name)) folders.push(`${folder}${child.name}/`);
        } else if (child.isFile() && child.name.endsWith('.class')) this.entries.push({ name: folder + child.name });
      }
      listed += children.length + 1;
      if (listed > mostListedFiles) break;
    }
  }

  labelOf(entry: Entry): string {
    return join(this.label, entry.name);
  }

  read(entry: Entry): Buffer {
    const path = this.labelOf(entry);
    checkSize(reading(path, () => statSync(path)).size);
    return reading(path, () => readFileSync(path));
  }
}

function childrenOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // The JVM finds no class in a folder that it may not read.
    return [];
  }
}
