// Annotations that only speak to people, editors, compilers and checkers. No generator makes code from them.
import { withoutPackage } from '../../../model/class-model.js';
import { memoized } from '../../../model/collections.js';

const ofLanguages = /^(?:java|jdk|kotlin|scala|groovy|lombok|org\.codehaus\.groovy)\./;

/** These are also recognised where shading has put them below another package. */
const packages = new RegExp(
  `(?:^|\\.)(?:${[
    'androidx?.(?:support.)?annotation',
    'animal_sniffer',
    'apiguardian',
    'checkerframework',
    'errorprone',
    'findbugs',
    'com.google.common',
    'io.swagger',
    'j2objc',
    'javax.annotation.(?:concurrent|meta)',
    'jcip',
    'jspecify',
    'org.eclipse.jdt',
    'org.intellij',
    'org.jetbrains.annotations',
    'org.osgi.annotation.versioning',
    'org.springframework.lang',
  ]
    .join('|')
    .replaceAll('.', '\\.')})\\.`,
);

/** Many projects declare annotations of such names for themselves. */
const names =
  /No[nt][Nn]ull|Nullable|NullMarked|CheckFor|CheckReturnValue|Suppress|Deprecated|Beta$|Experimental|Incubating|Unstable|Internal$|(?:Private|Public|Internal|Stable|Beta|Preview)Api$|ApiStatus|Interface(?:Audience|Stability)|VisibleFor|ThreadSafe|GuardedBy|^Gwt\w*ompatible$|^Contract$|Obsolete|BaselineIgnore|PerformanceSensitive/;

export const isAdvisory = memoized((type): boolean => {
  // Bean Validation's `@NotNull` is checked at run time.
  const hasAdvisoryName = names.test(withoutPackage(type)) && !type.includes('.validation.');
  return ofLanguages.test(type) || packages.test(type) || hasAdvisoryName;
});
