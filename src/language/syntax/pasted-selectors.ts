// Names pasted from stack traces, `javap` and URLs. They are not selectors, so the error suggests the right selector.

const dotted = (path: string): string => path.replaceAll('/', '.');

/** The selector that was most likely meant, if the text has one of these forms. None of them is a valid selector. */
export function adviceForPasted(text: string): string | undefined {
  const [, descriptorName] = /^L([\w$/]+);$/.exec(text) ?? [];
  if (descriptorName) return dotted(descriptorName);
  const [, entry] = /^jar:.*!\/(?:(?:BOOT|WEB)-INF\/classes\/)?([\w$/]+)\.class$/.exec(text) ?? [];
  if (entry) return dotted(entry);
  const inStackTrace = /^(?:at )?(?:.*\/)?([\w$.]+)\.([\w$]+|<init>)\([\w$]+\.\w+:\d+\)$/;
  const inJavap = /^([\w$/]+)\."?([\w$]+|<init>)"?:\(/;
  const [, owner, member = ''] = inStackTrace.exec(text) ?? inJavap.exec(text) ?? [];
  return owner && `${dotted(owner)}#${member}`;
}
