// The roots of an OSGi bundle.
import type { Root } from './roots.js';

/** The folders and embedded JARs that a `Bundle-ClassPath` names (OSGi Core 3.9.1). `top` has the bundle's `META-INF`. */
export function bundleRoots(top: Root, bundleClassPath = '.'): Root[] {
  const { archive, prefix } = top;
  return namesInHeader(bundleClassPath).map((item) => {
    const path = item.replace(/^\.?\/|^\.$|\/$/g, '');
    const embedded = archive.find(prefix + path);
    const jar = embedded && archive.nested.get(embedded);
    return jar ? { archive: jar, prefix: '' } : { archive, prefix: prefix + (path && `${path}/`) };
  });
}

/** The names in an OSGi header, without their parameters: `a;b;version="[1,2)",c` gives `a`, `b` and `c` (3.2.4). */
export function namesInHeader(header: string | undefined): string[] {
  const parts = header?.match(/(?:"(?:[^"\\]|\\.)*"|[^",;])+/g) ?? [];
  return parts.filter((part) => !part.includes('=')).flatMap((part) => part.trim().replaceAll('"', '') || []);
}
