import { expect, test } from 'vitest';
import { diff } from '../../src/index.ts';
import { carryOver } from '../support/diff-rules.js';
import { fetchJars, jarOf } from '../support/maven/maven.js';

// Between these two, Guava moved from JSR 305 and the Checker Framework to JSpecify.
test('the rules between two releases of Guava leave no difference on the declarations that both have', async () => {
  const older = fetchJars('guava-older', ['com.google.guava:guava:31.1-jre']);
  const newer = fetchJars('guava-newer', ['com.google.guava:guava:33.8.0-jre']);
  const [before, after] = [jarOf(older, 'guava'), jarOf(newer, 'guava')];
  const { rules, warnings, left } = await carryOver(before, after, { classpath: [...newer, ...older] });
  expect(rules.length).toBeGreaterThan(1000);
  expect(left.length).toBeLessThan((await diff(before, after)).changes.length - rules.length / 2);

  const warnedOf = (code) => warnings.filter((each) => each.code === code).map(({ target }) => target);
  const declarationOf = (target) => target.replace(/(?<=\))\[\d+\].*|:.*/, '');
  const unshared = new Set(warnedOf('unshared-declaration').map(declarationOf));
  const onShared = left
    .map(({ target }) => target)
    .filter((target) => !unshared.has(declarationOf(target)) && !unshared.has(target.split(/[#:]/)[0]));
  // What remains stands inside code, or on a type parameter or an interface that only the newer release has.
  const inCode = /:(?:local|new|cast|instanceof|[a-z-]+-argument|[a-z]+-ref)\(/;
  expect(onShared.filter((target) => !inCode.test(target)).map((target) => target.replace(/^[a-z.]+/, ''))).toEqual([
    'ArrayTable:implements(0)/2',
    'HashBiMap$Inverse:bound(0,0)',
    'HashBiMap$Inverse:bound(1,0)',
    'JdkBackedImmutableBiMap$InverseEntries:bound(0,0)',
    'JdkBackedImmutableBiMap$InverseEntries:bound(1,0)',
    'MoreCollectors$ToOptionalState:bound(0,0)',
    'AbstractFuture#getDoneValue(java.lang.Object):bound(0,0)',
    'ClosingFuture$State:bound(0,0)',
  ]);
  expect(new Set(warnedOf('no-rule'))).toEqual(new Set(onShared));
});
