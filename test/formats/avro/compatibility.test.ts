import { describe, expect, it } from 'vitest';
import { arrayOf, enumOf, field, findings, fixed, holding, mapOf, record } from './builders.ts';

const located = (...args) => findings(...args).map(({ errorType, path }) => `${errorType} ${path}`);
const address = (...fields) => record('Address', fields);

describe('paths', () => {
  it.each([
    ['"long"', '"int"', ['TYPE_MISMATCH /']],
    [holding(arrayOf(mapOf('long'))), holding(arrayOf(mapOf('int'))), ['TYPE_MISMATCH /fields/0/type/items/values']],
    [['null', 'int', 'string'], '"long"', ['TYPE_MISMATCH /0', 'TYPE_MISMATCH /2']],
    [['null', 'string'], ['null', 'int'], ['MISSING_UNION_BRANCH /1']],
    ['"string"', ['null', 'int'], ['MISSING_UNION_BRANCH /']],
    [fixed('A', 1), fixed('B', 2), ['NAME_MISMATCH /name', 'FIXED_SIZE_MISMATCH /size']],
    [
      holding('long'),
      record('R', [field('w', 'int'), field('v', 'int')]),
      ['READER_FIELD_MISSING_DEFAULT_VALUE /fields/0', 'TYPE_MISMATCH /fields/1/type'],
    ],
  ])('from %j to %j: %j', (previous, next, expected) => {
    expect(located(previous, next)).toEqual(expected);
  });

  it('reports a type that is used twice at its first use', () => {
    const version = (size) => record('R', [field('a', fixed('F', size)), field('b', 'F')]);
    expect(located(version(1), version(2))).toEqual(['FIXED_SIZE_MISMATCH /fields/0/type/size']);
  });

  it('reports a type that was first tried inside a union', () => {
    const version = (size) => record('R', [field('a', ['null', fixed('F', size)]), field('b', 'F')]);
    expect(located(version(1), version(2))).toEqual([
      'MISSING_UNION_BRANCH /fields/0/type/1',
      'FIXED_SIZE_MISMATCH /fields/1/type/size',
    ]);
  });
});

describe('names', () => {
  it('cannot alias a type without a namespace from inside one, and does not suggest it', () => {
    expect(findings(record('Old'), record('n.New', [], { aliases: ['.Old'] }))).toEqual([
      {
        errorType: 'NAME_MISMATCH',
        path: '/name',
        change: 'record Old was renamed to n.New',
        fix: 'keep the name Old',
      },
    ]);
  });

  it('reports a renamed recursive type only as renamed', () => {
    const list = (name) => record(name, [field('next', ['null', name])]);
    expect(located(list('Node'), list('Link'))).toEqual(['NAME_MISMATCH /name']);
  });

  it('gives one finding with no error type when a field matches twice', () => {
    const next = record('R', [field('added', 'int'), field('v', 'int', { aliases: ['v'] })]);
    expect(findings(holding('int'), next)).toEqual([
      {
        path: '/',
        change: 'field v of R has its own name as an alias in the new schema, so it matches twice',
        fix: 'remove the alias v',
      },
    ]);
  });
});

describe('wording', () => {
  it.each([
    {
      writer: holding(['null', address()]),
      reader: holding(['null', address(field('zip', 'int'))]),
      backward: ['field v.zip was added without a default', 'give v.zip a default'],
      forward: [
        'field v.zip was removed, and it had no default',
        'keep v.zip, or first register a version that gives it a default',
      ],
    },
    {
      writer: enumOf('Size', ['S', 'XL', 'L']),
      reader: enumOf('Size', ['S']),
      backward: [
        'symbols L, XL were removed from enum Size',
        'keep L, XL, or give the enum Size itself a default symbol',
      ],
      forward: [
        'symbols L, XL were added to enum Size, which had no default symbol',
        'first register a version that gives the enum Size a default symbol, then add L, XL',
      ],
    },
    {
      writer: holding('long'),
      reader: holding('int'),
      backward: [
        'the type of field v changed from long to int, which cannot read old long values',
        'keep long in the type of field v as a branch of a union, or put the new type in a new field with a default',
      ],
      forward: [
        'the type of field v changed from int to long, and the old schema cannot read long values',
        'keep the type of field v as int, and put long values in a new field with a default',
      ],
    },
    {
      writer: [record('Sent'), record('Lost')],
      reader: [record('Sent')],
      backward: ['record Lost was removed from the union of the schema', 'keep record Lost in the union'],
      forward: [
        'record Lost was added to the union of the schema',
        'leave record Lost out of the union, and put it in a new subject',
      ],
    },
    {
      writer: record('n.Box'),
      reader: record('n.Bag'),
      backward: ['record n.Box was renamed to n.Bag', 'add n.Box to the aliases of Bag, or keep the name Box'],
      forward: ['record n.Bag was renamed to n.Box', 'keep the name Bag'],
    },
  ])('$backward.0', ({ writer, reader, backward, forward }) => {
    const worded = (...args) => findings(...args).flatMap(({ change, fix }) => [change, fix]);
    expect(worded(writer, reader, 'backward')).toEqual(backward);
    expect(worded(reader, writer, 'forward')).toEqual(forward);
  });

  it('names the record when the top level is a union of several', () => {
    expect(findings([address()], [address(field('zip', 'int'))])[0].fix).toBe('give Address.zip a default');
  });
});
