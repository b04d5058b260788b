// Containers that the source writes out, and edits that match both a container and what is in it.
import { expect } from 'vitest';
import { twin, visible } from '../support/twin.js';

const typesFor = (...targets) => `@Repeatable(Tags.class) ${visible(...targets)} Tag { int n(); }
  @Repeatable(Groups.class) ${visible(...targets)} Tags { Tag[] value(); int n() default 0; }
  ${visible(...targets)} Groups { Tags[] value(); } ${visible(...targets)} Other { int n(); }`;
const sides = ({ changes }) => changes.map((change) => [change.old?.text, change.new?.text]);

for (const targets of [['FIELD'], ['TYPE_USE']]) {
  const onField = (name, uses, rules, options) =>
    twin(`${name}, on a ${targets}`, `${typesFor(...targets)} class C { ${uses} String f; }`, rules, options);

  onField('a container beside a single annotation stays', '@Tag(n = 1) @Tags({@Tag(n = 2)«, @Tag(n = 3)¦»})', {
    remove: '@Tag(n = 3)',
  });
  onField(
    'a container of containers beside one stays',
    '@Tag(n = 1) @Tag(n = 2) @Groups({@Tags({})«, @Tags(n = 3, value = {})¦»})',
    {
      remove: '@Tags(n = 3)',
    },
  );
  onField('it also stays after a replacement', '@Tag(n = 1) @Tags({@Tag(n = 2)«, @Tag(n = 3)¦»}) «¦@Other(n = 3)»', {
    replace: '@Tag(n = 3)',
    with: 'Other',
  });

  const n = 'n = «1¦2»';
  onField('deep edits a container and its content', `@Tags(${n}, value = {@Tag(${n}), @Tag(${n})})`, {
    set: '@t.Tag*(n = 2)',
    deep: true,
    expect: 3,
  });
  const raiseOrDrop = ({ type, elements }) => {
    const raised = elements.map((each) => (each.name === 'n' ? { ...each, value: { kind: 'int', value: 2 } } : each));
    return elements.some(({ value }) => value.value === 9) ? null : { type, elements: raised };
  };
  onField(
    'a function edits containers of containers, and removes from them',
    `@Groups({@Tags(${n}, value = {«@Tag(n = 9), ¦»@Tag(${n})}), @Tags(${n}, value = {@Tag(${n})})})`,
    { transform: raiseOrDrop, annotation: 't.*', on: 'C#f', deep: true },
  );

  onField(
    'the report has what a replacement overwrites',
    '«@Tag(n = 1) ¦»@Other(n = «5¦1»)',
    { replace: 'Tag', with: 'Other', overwrite: true },
    {
      also: ({ result }) =>
        expect(sides(result)).toEqual([
          ['@t.Other(n = 5)', undefined],
          ['@t.Tag(n = 1)', '@t.Other(n = 1)'],
        ]),
    },
  );
  onField(
    'the report does not add a replacement that is there already',
    '«@Tag(n = 1) ¦»@Other(n = 1)',
    { replace: 'Tag', with: 'Other' },
    { also: ({ result }) => expect(sides(result)).toEqual([['@t.Tag(n = 1)', undefined]]) },
  );
}
