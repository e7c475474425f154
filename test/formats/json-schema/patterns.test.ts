import { describe, expect, it } from 'vitest';
import { findRegexFault } from '../../../functions/formats/json-schema/regex/java-syntax.ts';
import { errorTypes } from './helpers.ts';

const r = String.raw;

describe('Java regex syntax', () => {
  it.each([
    'a++',
    'a{2}{3}',
    '[]a]',
    '[a-z&&[^b]]',
    '(?>a)',
    '(?x) a # (',
    '(?<n>a)(?<!b)',
    '}]',
    r`[\w-.]`,
    r`\Q(\E`,
    r`(?<n>a)\k<n>\9`,
    r`\p{IsGreek}\pL`,
    r`\x{1F4E6}\_`,
    r`[\uD83D\uDE00-\uD83D\uDE4F]`,
  ])('accepts %s', (pattern) => {
    expect(findRegexFault(pattern)).toBeUndefined();
  });

  it.each([
    '[^]',
    '*a',
    'a**',
    'a)',
    '^{id}$',
    'a{2,1}',
    'a{,2}',
    '[z-a]',
    '[[]',
    '(?P<n>a)',
    '(?<a_b>c)',
    '(?<n>a)(?<n>b)',
    'a\\',
    r`[a-\d]`,
    r`[\b]`,
    r`\y`,
    r`\0`,
    r`\k<n>`,
    r`\u{61}`,
    r`\p{Letter}`,
  ])('refuses %s', (pattern) => {
    expect(findRegexFault(pattern)).toBeTypeOf('string');
  });
});

describe('patternProperties', () => {
  const covers = (pattern: string, name: string) =>
    errorTypes({ properties: { [name]: {} }, additionalProperties: false }, { patternProperties: { [pattern]: {} } })
      .length === 0;

  it.each([
    ['b', 'abc', 'ac'],
    [r`(?i)^\p{Alpha}++\z`, 'Ab', 'A1'],
    [r`^\Qa.b\E$`, 'a.b', 'axb'],
    ['^(?!x-|y-).+$', 'z-a', 'y-a'],
    [r`^(?=.*\d)(?!_)\w+$`, 'a1', '_1'],
    ['(?<!a)b', 'cb', 'ab'],
    ['^(a+)+$', 'aaa', `${'a'.repeat(5000)}!`],
  ])('matches %s as Java does', (pattern, matching, other) => {
    expect([covers(pattern, matching), covers(pattern, other)]).toEqual([true, false]);
  });

  it('refuses to guess what a backreference matches, but only when a verdict depends on it', () => {
    const schema = { patternProperties: { '(a)\\1': {} } };
    expect(errorTypes(schema, schema)).toEqual([]);
    expect(() => covers('(a)\\1', 'aa')).toThrow('Cannot tell which properties match');
  });

  it('refuses a pattern that is too costly to compile', () => {
    expect(() => covers(`(?i)${'[B-𞥂]'.repeat(100)}`, 'a')).toThrow('too complex to compare');
  });
});
