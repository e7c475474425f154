import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchPath, path, withQuery } from '../../console/api/paths.ts';
import { problemWith } from '../../console/components/field-problems.ts';
import { relativeTime } from '../../console/components/words.ts';
import { resolveReference, searchSubjects, subjectHref } from '../../console/pages/schemas/names.ts';
import { indentJson } from '../../console/pages/schemas/schema-text.ts';
import { readVerdict } from '../../console/pages/schemas/verdict.ts';
import { record, register } from '../support/schemas.ts';
import { seeded } from '../support/seeds.ts';
import { startWeir } from '../support/weir.ts';

test('any name survives a path and a query', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (name) => {
      expect(matchPath('a/{name}/b', path`a/${name}/b`)).toEqual([name]);
      expect(new URL(withQuery('http://weir/', { name, none: '' })).searchParams.get('name')).toBe(name);
    }),
    seeded(200),
  );
  expect(matchPath('a/{name}', 'a/x/y')).toBeUndefined();
  expect(new URL(subjectHref('..', 'diff'), 'http://weir/').pathname).toBe('/schemas/subjects/%3A.%3A../diff');
});

test('indents JSON as JSON.stringify does, but keeps every digit', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => {
      expect(indentJson(JSON.stringify(value))).toBe(JSON.stringify(value, null, 2));
    }),
    seeded(200),
  );
  expect(indentJson('[9223372036854775807,1.0]')).toBe('[\n  9223372036854775807,\n  1.0\n]');
});

test("reads the registry's verdicts", async () => {
  const weir = await startWeir();
  await register(weir, 'a', record('A'));
  const verdictOn = async (schema: string) =>
    readVerdict((await weir.post('/compatibility/subjects/a/versions?verbose=true', { schema })).body.messages);

  expect(await verdictOn(record('A', { name: 'region', type: 'string' }))).toEqual({
    against: '1',
    findings: [
      {
        errorType: 'READER_FIELD_MISSING_DEFAULT_VALUE',
        path: '/fields/0',
        description: 'field region was added without a default',
        fix: 'give region a default',
      },
    ],
  });
  expect(await verdictOn('{')).toEqual({ findings: [{ description: expect.stringMatching(/\w/) }] });
});

test('searches by every word and by context, and resolves references within theirs', () => {
  const subjects = ['orders-value', ':.eu:Orders-key', ':.eu:users-value'];
  expect(searchSubjects(subjects, ' key ORDERS')).toEqual([':.eu:Orders-key']);
  expect(searchSubjects(subjects, 'value', '.')).toEqual(['orders-value']);
  expect(['money', ':.us:money'].map((it) => resolveReference(it, ':.eu:a'))).toEqual([':.eu:money', ':.us:money']);
});

test("finds a field's part of a refusal", () => {
  const refusal = 'owner must not be empty; role is required.';
  const parts = ['owner', 'role', 'own'].map((name) => problemWith(name, refusal));
  expect(parts).toEqual(['must not be empty.', 'is required.', undefined]);
});

test('words a distance in time', () => {
  const words = [-30_000, -60_000, 3 * 86_400_000].map((at) => relativeTime(at, 0));
  expect(words).toEqual(['just now', '1 minute ago', 'in 3 days']);
});
