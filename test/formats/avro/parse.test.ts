import { describe, expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { InvalidSchemaError } from '../../../functions/formats/format.ts';
import { arrayOf, enumOf, field, fixed, holding, mapOf, parse, parseLeniently, record, reference } from './builders.ts';

const stored = (schema, references = []) => JSON.parse(parse(schema, references).text);
const storedFieldTypes = (schema, references = []) => stored(schema, references).fields.map(({ type }) => type);
const withFields = (name, ...types) =>
  record(
    name,
    types.map((type, index) => field(`f${index}`, type)),
  );

describe('validity', () => {
  it.each([
    ['null', 'a type must be a string, object or array, not null'],
    [holding(true), 'In field v of R: a type must be'],
    [{}, '"type" is missing'],
    [{ type: ['int'] }, '"type" must be a string'],
    [{ type: 'record', fields: [] }, 'needs a "name"'],
    [record('R', {}), '"fields" must be an array'],
    [record('R', ['int']), 'a field must be an object'],
    [record('R', [{ type: 'int' }]), 'field number 1 needs a "name"'],
    [record('R', [{ name: 'v' }]), 'In field v of R: "type" is missing'],
    [holding('array', { items: 'int' }), 'write it as an object of its own'],
    [JSON.stringify(JSON.stringify(record('R'))), 'encoded as JSON twice'],
    [holding('int', { order: 1 }), '"order" must be'],
    [holding('int', { aliases: 'w' }), '"aliases" must be an array of strings'],
    [record('R', [], { aliases: ['a.b-c'] }), 'the alias "b-c"'],
    [{ type: 'enum', name: 'E' }, '"symbols" is missing'],
    [enumOf('E', [1]), '"symbols" must be an array of strings'],
    [enumOf('E', ['a b']), 'the symbol "a b"'],
    [enumOf('E', ['A'], { default: 'B' }), 'not one of the symbols'],
    [fixed('F', -1), '"size" must be a whole number'],
    [fixed('F', 1.5), '"size" must be a whole number'],
    [{ type: 'map' }, '"values" is missing'],
    [[['int']], 'another union directly'],
    [[arrayOf('int'), arrayOf('long')], 'two branches of type array'],
    [['long', { type: 'long', logicalType: 'timestamp-millis' }], 'two branches of type long'],
    [['F', fixed('F', 1)], 'two branches of type F'],
    [withFields('R', fixed('F', 1), fixed('F', 1, { a: 1 })), 'F differs from an earlier definition'],
    ['"int" // done', 'found a comment'],
  ])('refuses %j at every level of validation', (schema, message) => {
    for (const validation of ['strict', 'lenient', 'trusted']) {
      expect(() => parse(schema, [], validation)).toThrow(InvalidSchemaError);
      expect(() => parse(schema, [], validation)).toThrow(message);
    }
  });

  it.each([
    [record('Größe'), 'the type name "Größe"'],
    [enumOf('E', ['温度']), 'the symbol "温度"'],
    [record('my-db.R'), 'the namespace part "my-db"'],
    [record('R', [], { namespace: 'a..b' }), 'the namespace part ""'],
    [holding('int', { default: 'x' }), 'the default "x" is not a value of type int'],
  ])('refuses %j only when strict', (schema, message) => {
    expect(() => parse(schema)).toThrow(message);
    expect(parseLeniently(schema).typeName).toContain(schema.name);
  });

  it('counts a doc, namespace or enum default that is not a string as absent', () => {
    expect(stored(enumOf('E', [], { doc: 1, namespace: {}, default: 0 }))).toEqual(enumOf('E', []));
  });

  it('allows comments, and aliases that are not names', () => {
    const schema = record('R', [field('v', 'int', { aliases: ['a b'] })], { aliases: ['my-db.Old'] });
    expect(stored(`// head\n/* more */ ${JSON.stringify(schema)}`)).toEqual(schema);
  });

  it('keeps the first of two definitions that differ only in docs and aliases', () => {
    const first = record('P', [field('x', 'int')], { doc: 'first' });
    const second = record('P', [field('x', 'int', { doc: 'd', aliases: ['y'] })], { aliases: ['Q'] });
    expect(storedFieldTypes(withFields('R', first, second))).toEqual([first, 'P']);
  });

  it('gives the name and fields of the top-level type', () => {
    expect(parse(withFields('a.R', 'int', 'int'))).toMatchObject({ typeName: 'a.R', fieldNames: ['f0', 'f1'] });
    expect(parse([record('R')])).toMatchObject({ typeName: undefined, fieldNames: [] });
  });
});

describe('defaults', () => {
  const point = record('P', [field('x', 'int'), field('y', 'double', { default: 'NaN' })]);

  it.each([
    ['float', '-Infinity'],
    [['null', 'string'], 'x'],
    [mapOf(arrayOf('boolean')), { a: [true] }],
    [point, { x: 1, extra: null }],
    [arrayOf('R'), [{ v: [] }]],
  ])('accepts for %j the default %j', (type, value) => {
    expect(stored(holding(type, { default: value })).fields[0].default).toEqual(value);
  });

  it.each([
    ['int', '2147483648'],
    ['int', '1.0'],
    ['long', '9223372036854775808'],
    ['boolean', '"true"'],
    ['null', '"null"'],
    ['double', '"one"'],
    [['double', 'null'], '"1.5"'],
    [arrayOf('double'), '["NaN"]'],
    [mapOf('int'), '{"a":1,"b":null}'],
    [point, '{"y":1}'],
    [[], 'null'],
  ])('refuses for %j the default %s', (type, value) => {
    const text = JSON.stringify(holding(type, { default: '?' })).replace('"?"', value);
    expect(() => parse(text)).toThrow(`In field v of R: the default ${value} is not a value of type`);
  });

  it('accepts a default of a type that is defined later', () => {
    const schema = record('R', [field('a', 'E', { default: 'A' }), field('b', enumOf('E', ['A']))]);
    expect(stored(schema).fields[0]).toEqual(field('a', enumOf('E', ['A']), { default: 'A' }));
  });
});

describe('names', () => {
  it('tries the current namespace, then none', () => {
    const bare = fixed('X', 1, { namespace: '' });
    expect(storedFieldTypes(withFields('a.R', bare, 'X'))).toEqual([bare, 'X']);
    expect(storedFieldTypes(withFields('a.R', 'X', bare, fixed('X', 2)))[0]).toEqual(fixed('X', 2));
  });

  it('prints a use so that it cannot be taken for another type', () => {
    const shadowed = withFields('a.R', fixed('X', 1), fixed('.X', 2), '.X', 'X');
    expect(storedFieldTypes(shadowed).slice(2)).toEqual(['.X', 'X']);
    expect(storedFieldTypes(withFields('x.R', fixed('string', 1), 'x.string'))[1]).toBe('x.string');
  });

  it("treats JavaScript's special names as ordinary", () => {
    const schema = record('__proto__', [field('constructor', fixed('toString', 1)), field('__proto__', 'toString')]);
    expect(stored(schema)).toEqual(schema);
    expect(() => parse('"constructor"')).toThrow('is unknown');
  });
});

describe('references', () => {
  const kind = enumOf('Kind', ['LAND']);
  const site = reference('site', record('geo.Site', [field('kind', kind)]));
  const trip = reference('trip', record('Trip', [field('to', 'geo.Site')]), [site]);

  it('names the top-level type of an indirect reference, and spells out a nested one', () => {
    const types = storedFieldTypes(withFields('R', 'geo.Site', 'geo.Kind', 'geo.Kind'), [trip]);
    expect(types).toEqual(['geo.Site', { ...kind, namespace: 'geo' }, 'geo.Kind']);
  });

  it('skips a second reference with the same name', () => {
    expect(() => parse('"F"', [site, reference('site', fixed('F', 1))])).toThrow('"F" is unknown');
  });

  it('says which reference is at fault', () => {
    expect(() => parse('"int"', [site, reference('other', fixed('geo.Site', 1))])).toThrow(
      'The reference other (subject other-value, version 1) cannot be used. The definition of geo.Site differs',
    );
  });

  it('does not hold a stored reference to the strict rules', () => {
    expect(parse('"R"', [reference('r', holding('int', { default: 'x' }))]).text).toBe('"R"');
  });

  it('spells out every referenced type in the resolved format only', () => {
    const schema = parse(['Trip', 'geo.Site'], [trip]);
    const inline = record('Site', [field('kind', kind)], { namespace: 'geo' });
    expect(JSON.parse(avro.render(schema, 'resolved'))).toEqual([record('Trip', [field('to', inline)]), 'geo.Site']);
    expect(avro.render(schema, 'serialized')).toBe('["Trip","geo.Site"]');
  });
});
