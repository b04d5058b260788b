// The Kotlin compilers that twins are made with.
import { defineCompiler } from './compiler.js';

export const kotlincs = ['2.2.20', '2.4.21'].map((version) =>
  defineCompiler({
    name: `kotlinc ${version}`,
    artifacts: ['compiler', 'reflect', 'stdlib'].map((part) => `org.jetbrains.kotlin:kotlin-${part}:${version}`),
    extension: 'kt',
    main: 'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler',
    args: ({ classpath, output, files }) => [
      '-no-stdlib',
      '-no-reflect',
      '-nowarn',
      '-cp',
      classpath,
      '-d',
      output,
      ...files,
    ],
  }),
);
