import { describe, expect, it } from 'vitest';
import type { Dependency } from '../../../functions/formats/format.ts';
import { externalRefsOf, jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { isLegalUri } from '../../../functions/formats/json-schema/refs/uri.ts';
import { DRAFT_04, MODERN, parse, reference } from './helpers.ts';

const STRING = { type: 'string' };

/** Whether property `a` leads to a string schema. */
function leadsToString(rest: object, a: object, references: Dependency[] = []) {
  const schema = parse({ ...rest, properties: { a } }, references);
  const expected = parse({ properties: { a: STRING } });
  return jsonSchema.findIncompatibilities(expected, schema, { direction: 'forward', policy: 'STRICT' }).length === 0;
}

describe('inside one document', () => {
  it.each([
    ['escapes', { definitions: { 'a/b ~é[]': STRING } }, '#/definitions/a~1b+~0%C3%A9[]'],
    ['an array index', { 'x-list': [{}, STRING] }, '#/x-list/1'],
    ['definitions as $defs', { definitions: { s: STRING } }, '#/$defs/s'],
    ['a real $defs entry first', { definitions: { s: {} }, $defs: { s: STRING } }, '#/$defs/s'],
    ['a classic anchor', { definitions: { s: { $id: '#s', ...STRING } } }, '#s'],
    ['a draft 04 id', { ...DRAFT_04, definitions: { s: { id: 'urn:s', ...STRING } } }, 'urn:s'],
    ["the root's own $id", { $id: 'http://x/a.json#', definitions: { s: STRING } }, 'a.json#/definitions/s'],
    ['a relative modern $id', { ...MODERN, $id: 'http://x/a/b', $defs: { s: { $id: 'c', ...STRING } } }, '/a/c'],
  ])('follows %s', (_, rest, $ref) => {
    expect(leadsToString(rest, { $ref })).toBe(true);
  });

  it('takes an unknown classic anchor for the root', () => {
    expect(leadsToString({}, { $ref: '#nowhere' })).toBe(false);
  });

  it('starts a pointer at the nearest $id only in a modern draft', () => {
    const scoped = { $id: 'http://x/a', $ref: '#/$defs/s', $defs: { s: STRING } };
    expect(leadsToString({ ...MODERN, $defs: { s: {} } }, scoped)).toBe(true);
    expect(leadsToString({ $defs: { s: {} } }, scoped)).toBe(false);
  });

  it('inlines a $dynamicRef', () => {
    expect(leadsToString({ ...MODERN, $defs: { s: { $dynamicAnchor: 's', ...STRING } } }, { $dynamicRef: '#s' })).toBe(
      true,
    );
  });

  it.each([
    [{ $ref: '#/definitions/s', $defs: { s: {} } }, 'points to nothing'],
    [{ $ref: '#/title', title: 'T' }, 'a schema must be'],
    [{ $ref: '#/%FF' }, 'points to nothing'],
    [{ $ref: 'https://example.invalid/a.json' }, 'never fetched'],
    [{ $id: 'http://x/a', $ref: 'b', definitions: { s: { $id: 'b' } } }, 'matches the name of no reference'],
    [{ ...MODERN, $defs: { a: { $anchor: 's' }, b: { $anchor: 's' } } }, 'declared twice'],
    [{ ...MODERN, definitions: { a: { not: { $id: 'urn:a' } } } }, 'move it to "$defs"'],
    [{ ...MODERN, $dynamicAnchor: 'n', items: { $dynamicRef: '#n' } }, 'may not be recursive'],
  ])('refuses %j', (schema, message) => {
    expect(() => parse(schema)).toThrow(message);
  });
});

describe('registered references', () => {
  const string = reference('s.json', STRING);

  it('resolves a classic name and its $ref against the root $id', () => {
    expect(leadsToString({ $id: 'http://x/a/' }, { $ref: 'http://x/a/s.json' }, [string])).toBe(true);
    expect(leadsToString({ $id: 'http://x/a/' }, { $ref: '../a/./s.json' }, [string])).toBe(true);
  });

  it('without a base, ignores a leading ./ only in a modern draft', () => {
    expect(leadsToString(MODERN, { $ref: './s.json' }, [string])).toBe(true);
    expect(() => parse({ $ref: './s.json' }, [string])).toThrow('matches the name of no reference');
  });

  it("resolves a reference's own $ref against its name", () => {
    const outer = reference('lib/outer.json', { $ref: 's.json' }, [reference('lib/s.json', STRING)]);
    expect(() => parse({ $ref: 'lib/outer.json' }, [outer])).not.toThrow();
    expect(() => parse({ $ref: 'lib/outer.json' }, [{ ...outer, references: [string] }])).toThrow('no reference');
  });

  it('lets the first reference of a name win', () => {
    const other = reference('other.json', {}, [reference('s.json', {})]);
    expect(leadsToString({}, { $ref: 's.json' }, [string, other])).toBe(true);
    expect(leadsToString({}, { $ref: 's.json' }, [other, string])).toBe(false);
  });

  it('does not find a reference by its $id', () => {
    expect(() => parse({ $ref: 'urn:s' }, [reference('s.json', { $id: 'urn:s' })])).toThrow('no reference');
  });

  it('reads a reference by its own draft only under a classic root', () => {
    const old = reference('n.json', { ...DRAFT_04, minimum: 0, exclusiveMinimum: true });
    expect(() => parse({ $ref: 'n.json' }, [old])).not.toThrow();
    expect(() => parse({ ...MODERN, $ref: 'n.json' }, [old])).toThrow('at n.json#: exclusiveMinimum must be a number');
  });

  it('checks the name and the syntax of an unused reference', () => {
    expect(() => parse({}, [reference('a b', {})])).toThrow('legal URI');
    expect(() => parse({}, [reference('a', 'syntax = "proto3";')])).toThrow('The reference "a" is not a JSON Schema');
    expect(() => parse({}, [reference('a', true)])).toThrow('needs draft 2019-09');
    expect(() => parse(MODERN, [reference('a', true)])).not.toThrow();
  });
});

describe('isLegalUri', () => {
  it.each(['', 'urn:a:[b]', 'http://[::1]:80/a?b[]', 'é.json', 'a/b:c'])('accepts %j', (uri) => {
    expect(isLegalUri(uri)).toBe(true);
  });

  it.each(['#/a<b>', '#a#b', '100%', 'a[1].json', '1a:b', 'urn:', 'http://', 'a\\b'])('refuses %j', (uri) => {
    expect(isLegalUri(uri)).toBe(false);
  });
});

describe('externalRefsOf', () => {
  it('lists other documents once each, as written and without fragments', () => {
    const schema = {
      $id: 'http://x/order.json',
      properties: {
        a: { $ref: './money.json#/definitions/a' },
        b: { items: [{ $ref: './money.json' }, { $ref: 'order.json#/components/c' }] },
        $ref: { default: { $ref: 'data.json' } },
      },
      components: { c: { anyOf: [{ $ref: '#' }, { $ref: 'urn:pet' }] } },
    };
    expect(externalRefsOf(JSON.stringify(schema))).toEqual(['./money.json', 'urn:pet']);
  });
});
