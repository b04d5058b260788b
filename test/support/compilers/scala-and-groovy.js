// The compilers of Scala and Groovy, for twins.
import { defineCompiler } from './compiler.js';

const args = ({ classpath, output, files }) => ['-classpath', classpath, '-d', output, ...files];

export const scala2 = defineCompiler({
  name: 'Scala 2.13',
  artifacts: ['org.scala-lang:scala-compiler:2.13.18'],
  extension: 'scala',
  main: 'scala.tools.nsc.Main',
  args,
});

export const scala3 = defineCompiler({
  name: 'Scala 3.3',
  artifacts: ['org.scala-lang:scala3-compiler_3:3.3.9'],
  extension: 'scala',
  main: 'dotty.tools.dotc.Main',
  args,
});

export const groovy = defineCompiler({
  name: 'Groovy 5.1',
  artifacts: ['org.apache.groovy:groovy:5.1.3'],
  extension: 'groovy',
  main: 'org.codehaus.groovy.tools.FileSystemCompiler',
  args,
});
