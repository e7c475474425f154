import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CONTEXT_TYPES, type Definition } from '../../functions/exporters/exporter.ts';
import { Naming } from '../../functions/exporters/naming.ts';
import { readSubjects, selectorOf } from '../../functions/exporters/selection.ts';
import { parseRelative, parseSubject, subjectIn } from '../../functions/registry/index.ts';
import { seeded } from '../support/seeds.ts';

describe('subjects', () => {
  const ALL = ['a', 'ab', 'b', ':.eu:a', ':.eu:b', ':.eu.west:a'];

  it.each([
    [['*'], ['a', 'ab', 'b']],
    [[':*:'], ALL],
    [['a*'], ['a', 'ab']],
    [
      ['a', ':.eu:b'],
      ['a', ':.eu:b'],
    ],
    [
      ['.eu', 'b'],
      ['b', ':.eu:a', ':.eu:b'],
    ],
    [[':.eu:'], [':.eu:a', ':.eu:b']],
    [[':.eu:a*'], [':.eu:a']],
    [[':*:a'], ['a', ':.eu:a', ':.eu.west:a']],
    [['.'], ['a', 'ab', 'b']],
  ])('%j selects %j', (entries, selected) => {
    const selects = selectorOf(readSubjects(entries));
    expect(ALL.filter((subject) => selects(parseSubject(subject)))).toEqual(selected);
  });
});

describe('names at the destination', () => {
  const namingOf = (definition: Omit<Definition, 'subjects'>) => new Naming({ subjects: [], ...definition }, 'lsrc-1');

  it.each([
    [{ contextType: 'AUTO', context: 'unused' }, [':.lsrc-1:a', ':.lsrc-1.eu:a']],
    [{ contextType: 'CUSTOM', context: ':.dc:' }, [':.dc:a', ':.dc.eu:a']],
    [{ contextType: 'NONE', subjectRenameFormat: 'dc_${subject}' }, ['dc_a', ':.eu:dc_a']],
    [{ contextType: 'DEFAULT' }, ['a', 'a']],
    [{ contextType: 'CUSTOM', context: '.' }, ['a', 'a']],
  ] as const)('under %j are %j', (definition, names) => {
    expect(['a', ':.eu:a'].map((name) => namingOf(definition).subject(parseSubject(name)).qualified)).toEqual(names);
  });

  it("leave each reference leading to its target's copy", () => {
    const context = fc.constantFrom('.', '.eu', '.eu.west');
    const name = fc.constantFrom('a', 'a:b', ':x', 'a/b.proto');
    const definition = fc.record({
      contextType: fc.constantFrom(...CONTEXT_TYPES),
      context,
      subjectRenameFormat: fc.constantFrom(undefined, 'dc_${subject}', ':.${subject}'),
    });
    const written = fc.oneof(
      name,
      fc.tuple(context, name).map(([inContext, named]) => `:${inContext}:${named}`),
    );
    const leadsThere = fc.property(definition, context, written, (each, fromContext, subject) => {
      const [naming, from] = [namingOf(each), subjectIn(fromContext, 'referrer')];
      const renamed = naming.reference({ name: 'N', subject, version: 1 }, from);
      expect(parseRelative(renamed.subject, naming.subject(from).context)).toEqual(
        naming.subject(parseRelative(subject, fromContext)),
      );
    });
    fc.assert(leadsThere, seeded(500));
  });
});
