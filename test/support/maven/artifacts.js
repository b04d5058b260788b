// The pinned third-party software that the real tests and the benchmark use.
import { fetchJars } from './maven.js';

const kotlin = ['compiler', 'reflect', 'stdlib'].map((part) => `org.jetbrains.kotlin:kotlin-${part}:2.4.21`);
const scala = ['org.scala-lang:scala-compiler:2.13.18'];
const groovy = ['org.apache.groovy:groovy:5.1.3'];
const jackson = ['com.fasterxml.jackson.core:jackson-databind:2.23.0'];
const validator = [
  'org.hibernate.validator:hibernate-validator:9.2.0.Final',
  'org.glassfish.expressly:expressly:6.0.0',
];

const groups = {
  kotlin,
  scala,
  groovy,
  jackson,
  validator,
  ecj: ['org.eclipse.jdt:ecj:3.46.100'],
  // From before Java 5, and so from before annotations.
  old: [
    'commons-lang:commons-lang:2.1',
    'commons-collections:commons-collections:2.1',
    'xerces:xercesImpl:2.6.2',
    'antlr:antlr:2.7.2',
    'log4j:log4j:1.2.8',
  ],
  peers: ['org.ow2.asm:asm:9.11.1', 'io.smallrye:jandex:3.6.0'],
  corpus: [
    ...kotlin,
    ...scala,
    ...groovy,
    ...jackson,
    ...validator,
    'org.springframework.boot:spring-boot-starter-web:3.5.16',
    'org.hibernate.orm:hibernate-core:7.4.17.Final',
    'com.google.guava:guava:33.8.0-jre',
    'org.apache.logging.log4j:log4j-api:2.26.1',
    'org.apache.logging.log4j:log4j-core:2.26.1',
    'org.bouncycastle:bcprov-jdk18on:1.87',
    'io.quarkus:quarkus-core:3.33.2',
    'commons-lang:commons-lang:2.1',
    'commons-collections:commons-collections:2.1',
    'com.hazelcast:hazelcast:5.7.0',
    'org.eclipse.collections:eclipse-collections:13.0.0',
    'org.jooq:jooq:3.19.40',
    'org.apache.lucene:lucene-core:9.12.3',
  ],
};

export const jarsOf = (group) => fetchJars(group, groups[group]);
