// Feeds damaged archives, classes and texts to the library. Each must give a result or one of our own errors.
import { writeFileSync } from 'node:fs';
import { filesIn, temporary } from '../support/files.js';
import { judge } from '../support/judge.js';
import { craftZip } from '../support/zip.js';
import { kotlinArchives, kotlinEdits, soundMetadata } from './kotlin.js';

const source = `@Retention(RUNTIME) @Target({TYPE, FIELD, METHOD, PARAMETER, TYPE_USE}) @Repeatable(As.class)
  @interface A { String value() default "d"; long[] n() default {1}; E e() default E.X; Class<? extends Number> k() default int.class; float f() default 1; }
  @Retention(RUNTIME) @Target({TYPE, FIELD, METHOD, PARAMETER, TYPE_USE}) @interface As { A[] value(); }
  enum E { @A X(1); E(@A int n) {} } record R(@A("r") List<@A String> get) implements java.util.function.Supplier<Object> {}
  @A(n = {1, 2}, e = E.X, k = Long.class, f = 2) @A class C<T extends @A Number> implements Comparable<C<T>> {
    @A("f") String f; @A("s") static String s; class In { In(@A int a) {} }
    C(int n) { try { switch (n) { case 1: case 2: @A Object o = new @A Object(); } } finally { n++; } class L { L(@A int b) { f = s; } } }
    @A public int compareTo(@A C<T> other) { return 0; } }`;

const texts = {
  annotation: [
    '@t.A(value = "a\\n\\u00e9" + 1, n = {0x1fL, -2 << 3}, e = E.X, k = int.class, f = (float) 1e3)',
    `@As({@A("""\n x"""), @A(n = true ? 'c' : Long.MAX_VALUE)})`,
    '@A(value = "{{v:x}}", n = {{n}})',
  ],
  selector: [
    't.**.C$In#<init>(int, ..)[0]:type/0/bound',
    'C#compareTo(C<T>)[other]',
    't.*#f*:field',
    'C:bound(0,0)',
    'C#<init>(int):local(1,2,3)',
  ],
  source: [
    'package p; import java.util.*; import static t.E.X; @Retention(RUNTIME) @Repeatable(G.L.class) @interface G { int K = 1; Class<? extends List<?>>[] k() default {}; @Retention(RUNTIME) @interface L { G[] value(); } }',
  ],
  rules: [
    'version: 1\nimports: [t.A]\nrules:\n  - &a {set: "@A(\\"x\\")", on: [C]} # comment\n  - *a\n',
    "version: 1\nrules:\n  - substitute: '@A'\n    find: ^(f|s)$\n    with: '{{w:$1 and more text}}'\n    expect: 2\n",
    JSON.stringify({
      version: 1,
      rules: [{ generate: { forEnum: 'E', name: 'Is{enum}' } }, { add: '@IsE(X)', on: 'C' }],
    }),
  ],
};
const words = [
  ...'@(){}[],.=<>"\'\\*#:/$-\n\t\0é\ud800',
  '{{',
  '}}',
  '\\u',
  '"""',
  '..',
  '.class',
  '99999999999999999999',
  '1e999',
  '/*',
  'null',
];
const edges = [0, 1, 0x7f, 0x80, 0xff];

/** Mulberry32 */
function randomFrom(seed) {
  return (bound) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % bound;
  };
}

/** Changes a string, which for bytes is their Latin-1 reading. */
function mutate(text, random, isBinary) {
  let result = text;
  for (let left = 1 + random(3); left > 0; left--) {
    const [at, length] = [random(result.length + 1), 1 + random(4)];
    const fill = isBinary
      ? String.fromCharCode(random(2) ? random(256) : edges[random(edges.length)])
      : words[random(words.length)];
    const from = random(result.length + 1);
    const kind = random(isBinary ? 12 : 5);
    const [middle, skipped] = [
      ['', length],
      [fill, 0],
      [result.slice(from, from + 4 * length), 0],
      ['', Infinity],
      [fill.repeat(length), length],
    ][kind] ?? [fill, 1];
    result = result.slice(0, at) + middle + result.slice(at + skipped);
  }
  return result;
}

/** Gives a function that runs input number `index`, and says of what kind it was and how it ended. */
export async function fuzzer({ check, diff, inspect, rewrite, ReannotateError }, seedTools) {
  const files = Object.entries(filesIn(await judge.compile(source, { options: ['-g', '-parameters'] })));
  const entries = (options) => files.map(([name, content]) => ({ name, content, ...options }));
  const jar = craftZip(entries({ method: 0 }));
  const small = (options) => entries(options).filter(({ name }) => /\/[AE]\./.test(name));
  const archives = [
    craftZip(small({ descriptor: 'signed' }), { prefix: Buffer.from('#!/bin/sh\n'), comment: Buffer.from('comment') }),
    craftZip(small({ zip64: true }), { zip64: true }),
    craftZip([
      { name: 'BOOT-INF/lib/a.jar', content: craftZip(small()), method: 0 },
      { name: 'b.war', content: craftZip(small({ method: 0 })) },
    ]),
  ];
  const edits = [
    { set: '@A("new")' },
    { add: '@A("added")', on: ['**', '**#*', '**#*(..)[*]'] },
    { remove: 'A' },
    { initFields: '@A("f")' },
    [{ generate: { forEnum: '**' } }, { replace: 'A', with: '@A(f = 1)' }],
  ];
  const indexes = seedTools.soundIndexes(files.map(([, content]) => content));
  const kotlinArchive = await kotlinArchives(seedTools);
  const rulesFile = temporary('rules.yaml');

  return async (index) => {
    const random = randomFrom(index);
    const pick = (list) => list[random(list.length)];
    const damaged = (bytes) => Buffer.from(mutate(bytes.toString('latin1'), random, true), 'latin1');
    const text = (kind) => mutate(pick(texts[kind]), random, false);
    const use = (input) =>
      pick([
        () => inspect(input, { defaults: true, inherited: true }),
        () => check(input),
        () => diff(input, jar),
        ...edits.map((rules) => () => rewrite(input, rules, { allowNoMatch: true })),
      ])();
    const damagedClass = () => {
      const victim = random(files.length);
      return use(
        craftZip(
          entries({ method: 0 }).map((entry, at) =>
            at === victim ? { ...entry, content: damaged(entry.content) } : entry,
          ),
        ),
      );
    };
    const damagedIndex = async () => {
      const input = craftZip([
        ...entries({ method: 0 }),
        { name: 'META-INF/jandex.idx', content: damaged(pick(indexes)) },
      ]);
      await check(input);
      await rewrite(input, { remove: 'A' }, { strict: true });
    };
    const others = [
      ['archive', () => use(damaged(pick(archives)))],
      ['archive', () => use(damaged(pick(archives)))],
      ['class', damagedClass],
      ['class', damagedClass],
      ['class', () => use(damaged(pick(files)[1]))],
      [
        'metadata',
        () => rewrite(kotlinArchive(mutate(soundMetadata, random, true)), pick(kotlinEdits), { strict: true }),
      ],
      ['annotation', () => rewrite(jar, { add: text('annotation'), on: 't.E' }, { variables: { n: 1 } })],
      ['annotation', () => rewrite(jar, { set: text('annotation'), on: 't.E#X', unchecked: true })],
      ['selector', () => rewrite(jar, { add: '@A', on: text('selector') })],
      ['source', () => rewrite(jar, { generate: text('source') })],
      ['rules', () => (writeFileSync(rulesFile, text('rules')), rewrite(jar, rulesFile))],
    ];
    const [kind, attempt] = index % 16 === 15 ? ['index', damagedIndex] : pick(others);
    try {
      await attempt();
      return { kind, outcome: 'result' };
    } catch (error) {
      if (error instanceof ReannotateError && error.code !== 'internal') return { kind, outcome: 'refusal' };
      throw new Error(`input ${index} (${kind}) crashed; repeat it with \`npm run fuzz -- 1 ${index}\``, {
        cause: error,
      });
    }
  };
}
