// ZIP files for the tests: a writer for the forms that no tool at hand makes, and a reader of raw entries.
import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';

const little = (size, value) =>
  Buffer.from(
    BigInt.asUintN(8 * size, BigInt(value))
      .toString(16)
      .padStart(2 * size, '0'),
    'hex',
  ).reverse();
const [u2, u4, u8] = [2, 4, 8].map((size) => (value) => little(size, value));
const none = Buffer.alloc(0);
const wide = 0xffffffff;

/**
 * An entry has `name` and `content`, and may have `method`, `flags`, `extra`, `zip64`, `descriptor` (`signed` or `bare`),
 * and `lie`, whose `crc`, `size` and `offset` go into the headers in place of the true ones.
 */
export function craftZip(
  entries,
  { prefix = none, absolute = false, zip64 = false, disk = 0, comment = none, trailing = none } = {},
) {
  const [locals, centrals] = [[], []];
  let position = absolute ? prefix.length : 0;
  for (const { content = none, method = 8, descriptor, extra = none, lie = {}, ...entry } of entries) {
    const [name, bytes] = [Buffer.from(entry.name), Buffer.from(content)];
    const data = entry.data ?? (method === 8 ? deflateRawSync(bytes) : bytes);
    const { crc = crc32(bytes), size = bytes.length, offset = position } = lie;
    const field = (...values) =>
      Buffer.concat([...(entry.zip64 ? [u2(1), u2(8 * values.length), ...values.map(u8)] : []), extra]);
    const start = [
      u2(entry.zip64 ? 45 : 20),
      u2((entry.flags ?? 0) | (descriptor ? 8 : 0)),
      u2(method),
      u4(0x4a216000),
    ];
    const measures = [crc, ...(entry.zip64 ? [wide, wide] : [data.length, size])].map(u4);
    const [localExtra, centralExtra] = [
      descriptor ? field(0, 0) : field(size, data.length),
      field(size, data.length, offset),
    ];
    const after = [
      ...(descriptor === 'signed' ? [u4(0x08074b50)] : []),
      u4(crc),
      ...[data.length, size].map(entry.zip64 ? u8 : u4),
    ];
    const local = Buffer.concat([
      ...[u4(0x04034b50), ...start, ...(descriptor ? [0, ...(entry.zip64 ? [wide, wide] : [0, 0])].map(u4) : measures)],
      ...[u2(name.length), u2(localExtra.length), name, localExtra, data, ...(descriptor ? after : [])],
    ]);
    locals.push(local);
    centrals.push(
      ...[
        u4(0x02014b50),
        u2(0x031e),
        ...start,
        ...measures,
        u2(name.length),
        u2(centralExtra.length),
        u2(0),
        u2(0),
        u2(0),
      ],
      ...[u4(0o100750 * 0x10000), u4(entry.zip64 ? wide : offset), name, centralExtra],
    );
    position += local.length;
  }
  const directory = Buffer.concat(centrals);
  const count = zip64 ? 0xffff : entries.length;
  const zip64Records = [
    ...[
      u4(0x06064b50),
      u8(44),
      u2(45),
      u2(45),
      u4(0),
      u4(0),
      u8(entries.length),
      u8(entries.length),
      u8(directory.length),
      u8(position),
    ],
    ...[u4(0x07064b50), u4(0), u8(position + directory.length + (absolute ? 0 : prefix.length)), u4(1)],
  ];
  const end = [
    u4(0x06054b50),
    u2(disk),
    u2(disk),
    u2(count),
    u2(count),
    u4(directory.length),
    u4(zip64 ? wide : position),
    u2(comment.length),
  ];
  return Buffer.concat([
    prefix,
    Buffer.concat(locals),
    directory,
    ...(zip64 ? zip64Records : []),
    ...end,
    comment,
    trailing,
  ]);
}

/** Each entry with its raw bytes: `local` runs to the next entry, and `central` is its header without the offset. */
export function rawEntries(zip) {
  const end = zip.lastIndexOf('PK\x05\x06');
  const end64 = end >= 76 && zip.readUInt32LE(end - 20) === 0x07064b50 && end - 76;
  const [size, offset] = end64
    ? [40, 48].map((at) => Number(zip.readBigUInt64LE(end64 + at)))
    : [12, 16].map((at) => zip.readUInt32LE(end + at));
  const directory = (end64 || end) - size;
  const entries = [];
  for (let at = directory; at < directory + size;) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    const central = Buffer.from(zip.subarray(at, (at += 46 + nameLength + extraLength + commentLength)));
    let next = 46 + nameLength + 4;
    const [, compressed, start] = [24, 20, 42].map((field) => {
      const isWide = central.readUInt32LE(field) === wide;
      const [place, length] = isWide ? [(next += 8) - 8, 8] : [field, 4];
      const value = isWide ? Number(central.readBigUInt64LE(place)) : central.readUInt32LE(place);
      if (field === 42) central.fill(0, place, place + length);
      return value;
    });
    const name = central.toString('latin1', 46, 46 + nameLength);
    entries.push({ name, method: central.readUInt16LE(10), central, compressed, start: start + directory - offset });
  }
  const starts = [...entries.map(({ start }) => start).sort((a, b) => a - b), directory];
  const ends = new Map(starts.map((start, index) => [start, starts[index + 1]]));
  return entries.map(({ start, compressed, ...entry }) => {
    const local = zip.subarray(start, ends.get(start));
    const data = local.subarray(30 + local.readUInt16LE(26) + local.readUInt16LE(28)).subarray(0, compressed);
    return { ...entry, start, local, content: () => (entry.method ? inflateRawSync(data) : data) };
  });
}

/** The content of an entry, through any number of nested archives. */
export function entryAt(zip, ...path) {
  return path.reduce(
    (bytes, name) =>
      rawEntries(bytes)
        .find((entry) => entry.name === name)
        .content(),
    zip,
  );
}

/** The names of the entries whose raw bytes differ. Those that are there before must keep their order. */
export function changedEntries(before, after) {
  const [old, next] = [rawEntries(before), rawEntries(after)];
  if (old.some(({ name }, index) => name !== next[index]?.name)) throw new Error('entries were dropped or moved');
  return next
    .filter(({ local, central }, index) => !old[index]?.local.equals(local) || !old[index].central.equals(central))
    .map(({ name }) => name);
}
