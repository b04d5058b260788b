// `substitute --default`.
import { expect, test } from 'vitest';
import { rewrite } from '../../src/index.ts';
import { judge } from '../support/judge.js';
import { commandTwin, twin, visible } from '../support/twin.js';

const rule = { substitute: 'A', find: '^old', with: 'new', default: true };

commandTwin(
  'strings, arrays and annotations among the defaults change, and uses do not',
  `${visible()} B { String value() default "old"; }
  ${visible()} A { String s() default "«old¦new».s"; String[] list() default {"«old¦new»", "kept"};
    B b() default @B("«old¦new»"); int n() default 1; String none(); }
  @A(none = "old") class C {}`,
  { ...rule, expect: 3 },
  ['substitute', 'A', '--find', '^old', '--with', 'new', '--default'],
);
twin(
  'one element, with its alias',
  `import org.springframework.core.annotation.AliasFor;
  ${visible()} A { @AliasFor("path") String value() default "«old¦new»"; @AliasFor("value") String path() default "«old¦new»";
    String other() default "old"; }`,
  { ...rule, element: 'path' },
  {
    library: {
      'org/springframework/core/annotation/AliasFor.java':
        '@Retention(RUNTIME) public @interface AliasFor { String value(); }',
    },
  },
);
twin(
  'the types of a pattern',
  '@interface A { String s() default "«old¦new»"; } @interface B { String s() default "«old¦new»"; }',
  { ...rule, substitute: 't.*' },
);

test.each([
  [{ find: 'absent' }, /`find` is in no default of @t.A/],
  [{ substitute: 'Deprecated' }, /does not declare the annotation type Deprecated/],
  [{ substitute: '@A(s = "old")' }, /give the type without values/],
  [{ element: 'z' }, /no element `z`/],
  [{ default: false }, /--default reaches the type's defaults/],
])('with %j it is refused', async (keys, message) => {
  const classes = await judge.compile('@interface A { String s() default "old"; } @A @Deprecated class C {}');
  await expect(rewrite(classes, { ...rule, ...keys }, { dryRun: true })).rejects.toThrow(message);
});
