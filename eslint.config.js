import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { importRules } from './scripts/import-rules.js';

/** The rooms of `src` from top to bottom, some with their stages. A file imports only from its own level or below. */
const levels = [
  'index.ts',
  'cli',
  'operations',
  'rules',
  'deliver',
  'edit/engine',
  'edit/transform',
  'edit/select',
  'loading',
  'language/compilers',
  'language/resolve',
  'language/syntax',
  'classfile',
  'storage/archive',
  'storage/zip',
  'storage/files',
  'model',
];
const withoutIo = ['edit', 'language', 'classfile', 'model'];
/** These reach neither Node's modules nor the process. `deliver` reads and writes, but only through `storage`. */
const withoutNode = [...withoutIo, 'deliver'];
/** The one room that may import each of these packages. */
const packageOwners = {
  'mutf-8': 'classfile',
  jszip: 'storage',
  protobufjs: 'language',
  '@eslint-community': 'edit',
  commander: 'cli',
  '@bomb.sh': 'cli',
};

function packageRules(room) {
  const forbidden = Object.entries(packageOwners)
    .filter(([, owner]) => owner !== room)
    .map(([name, owner]) => ({ regex: `^${name}(\\/|$)`, message: `only ${owner} imports ${name}` }));
  const mayUseNode = !withoutNode.includes(room);
  const noIo = `${room} does no I/O of its own`;
  const ownPackages = Object.keys(packageOwners).filter((name) => packageOwners[name] === room);
  if (!mayUseNode) forbidden.push({ regex: `^(?!${['\\.', ...ownPackages].join('|')})`, message: noIo });
  return {
    files: [`src/${room}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: forbidden }],
      'no-restricted-syntax': [
        'error',
        ...forbidden.map(({ regex, message }) => ({ selector: `ImportExpression[source.value=/${regex}/]`, message })),
      ],
      'no-restricted-globals': [
        'error',
        ...(mayUseNode ? [] : ['process', 'fetch', 'require'].map((name) => ({ name, message: noIo }))),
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
    plugins: { imports: importRules },
    rules: {
      'imports/downwards': ['error', { levels, withoutIo }],
      'imports/no-circles': 'error',
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  [...new Set(levels.map((level) => level.split('/')[0]))].map(packageRules),
);
