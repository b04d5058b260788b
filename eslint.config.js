import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of `src` may import; docs/architecture.md gives the reasons. */
const layers = {
  model: [],
  syntax: ['model'],
  classfile: ['model'],
  archive: ['model'],
  resolve: ['model', 'syntax'],
  kotlin: ['model'],
  compilers: ['model', 'syntax', 'resolve', 'kotlin'],
  select: ['model', 'syntax', 'resolve', 'compilers'],
  transform: ['model', 'syntax', 'resolve', 'compilers', 'select'],
  engine: ['model', 'syntax', 'classfile', 'resolve', 'compilers', 'select', 'transform'],
  frameworks: ['model', 'classfile', 'archive', 'resolve'],
  rules: ['model', 'syntax', 'archive', 'resolve', 'transform'],
  verify: ['model', 'syntax', 'classfile', 'archive', 'kotlin'],
  destinations: ['model', 'classfile', 'archive', 'verify'],
  erase: ['model', 'syntax', 'classfile', 'archive', 'resolve', 'kotlin', 'compilers', 'frameworks'],
  operations: [
    'model',
    'syntax',
    'classfile',
    'archive',
    'resolve',
    'select',
    'transform',
    'engine',
    'frameworks',
    'rules',
    'verify',
    'destinations',
    'erase',
  ],
  maven: ['model', 'archive'],
  cli: ['model', 'syntax', 'operations', 'maven', 'index.js'],
};
/** The others reach neither Node's modules nor the process; `frameworks` and `destinations` go through `archive`. */
const layersWithIo = ['archive', 'rules', 'operations', 'maven', 'cli'];
/** A folder without I/O may import no package but its own. */
const packageOwners = {
  'java-class-tools': 'classfile',
  'mutf-8': 'classfile',
  jszip: 'archive',
  protobufjs: 'kotlin',
  '@eslint-community': 'transform',
  commander: 'cli',
  '@bomb.sh': 'cli',
};

function layerRules([layer, allowed]) {
  const others = [...Object.keys(layers), 'index.js'].filter((other) => other !== layer && !allowed.includes(other));
  const forbidden = [
    {
      regex: `^(\\.\\.\\/)+(${others.join('|')})(\\/|$)`,
      message: `${layer} may import: ${allowed.join(', ') || 'nothing'}`,
    },
    ...Object.entries(packageOwners)
      .filter(([, owner]) => owner !== layer)
      .map(([name, owner]) => ({ regex: `^${name}(\\/|$)`, message: `only ${owner} imports ${name}` })),
  ];
  const hasIo = layersWithIo.includes(layer);
  const noIo = `${layer} does no I/O of its own`;
  const ownPackages = Object.keys(packageOwners).filter((name) => packageOwners[name] === layer);
  if (!hasIo) forbidden.push({ regex: `^(?!${['\\.', ...ownPackages].join('|')})`, message: noIo });
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: forbidden }],
      'no-restricted-syntax': [
        'error',
        ...forbidden.map(({ regex, message }) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
      ],
      'no-restricted-globals': [
        'error',
        ...(hasIo ? [] : ['process', 'fetch', 'require'].map((name) => ({ name, message: noIo }))),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['build', 'dist', 'coverage', '.cache', '**/target'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  Object.entries(layers).map(layerRules),
);
