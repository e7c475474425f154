import { describe, expect, it } from 'vitest';
import { MAX_STEPS } from '../../../functions/formats/avro/budget.ts';
import { MAX_FINDINGS } from '../../../functions/formats/avro/compare/compatibility.ts';
import { avro } from '../../../functions/formats/avro/index.ts';
import { MAX_NESTING } from '../../../functions/formats/format.ts';
import { arrayOf, field, findings, fixed, holding, parse, record, reference } from './builders.ts';

const TOO_DEEP = `limit of ${MAX_NESTING} levels`;
const TOO_LONG = `limit of ${MAX_STEPS} steps`;
const BACKWARD = { direction: 'backward', policy: 'STRICT' };

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const nest = (count, wrap, innermost) => times(count, (index) => index).reduce(wrap, innermost);

/** A flat union in which each record holds the one before it, and the first holds `end`. */
const chain = (length, end, fieldsOf = (type) => [field('v', type)]) =>
  times(length, (index) => record(`R${index}`, fieldsOf(index === 0 ? end : `R${index - 1}`)));

const OPERATIONS = {
  render: (schema) => avro.render(schema, 'resolved'),
  equivalenceKey: (schema) => avro.equivalenceKey(schema),
  listTags: (schema) => avro.listTags(schema),
  findIncompatibilities: (schema) => avro.findIncompatibilities(schema, schema, BACKWARD),
  describeChanges: (schema) => avro.describeChanges(schema, schema),
};

describe('large schemas', () => {
  it.each([
    [
      'a wide record',
      record(
        'R',
        times(30_000, (index) => field(`f${index}`, 'int')),
      ),
    ],
    ['a long chain of definitions', chain(10_000, 'int')],
    ['a union of namesakes', times(10_000, (index) => fixed(`n${index}.F`, index))],
    ['the deepest arrays', nest(MAX_NESTING - 1, (type) => arrayOf(type), 'int')],
    ['the deepest recursive default', holding(['R', 'null'], { default: nest(MAX_NESTING - 3, (v) => ({ v }), null) })],
  ])('handles %s', (_, json) => {
    const schema = parse(json);
    expect(avro.normalize(schema)).toBe(schema.text);
    expect(Object.values(OPERATIONS).map((run) => run(schema))).toEqual([schema.text, schema.text, [], [], []]);
  });

  it('reports a fault once however many paths lead to it', () => {
    const version = (end) => chain(100, end, (type) => [field('a', type), field('b', type)]);
    const asFields = (types) =>
      record(
        'All',
        types.map((type, index) => field(`f${index}`, type)),
      );
    expect(findings(asFields(version('long')), asFields(version('int')))).toHaveLength(2);
  });

  it('counts the findings that it leaves out, and keeps one of each error type', () => {
    const added = times(MAX_FINDINGS + 5, (index) => field(`f${index}`, 'int'));
    const found = findings(holding('long'), record('R', [...added, field('v', 'int')]));
    expect(found.slice(MAX_FINDINGS)).toMatchObject([
      { errorType: 'TYPE_MISMATCH' },
      { change: '5 more incompatible changes are not listed' },
    ]);
  });
});

describe('hostile schemas', () => {
  it.each([200, 10_000])('refuses %i forward references, whose stored text would nest too deeply', (length) => {
    expect(() => parse(chain(length, 'int').reverse())).toThrow(TOO_DEEP);
  });

  it.each(Object.keys(OPERATIONS))('%s follows a referenced chain up to the limit, and no further', (name) => {
    const deepValue = nest(MAX_NESTING - 4, (value) => [value], 0);
    const types = chain(MAX_NESTING + 1, 'int');
    types[0].fields[0].deep = deepValue;
    const references = types.map((type) => reference(type.name, type));
    const endingAt = (index) => parse(`"R${index}"`, references);
    expect(OPERATIONS[name](endingAt(MAX_NESTING - 2))).toBeDefined();
    expect(() => OPERATIONS[name](endingAt(MAX_NESTING))).toThrow(TOO_DEEP);
  });

  it('refuses to report a fault at the end of a long chain', () => {
    const version = (end) => record('All', [field('types', chain(5000, end)), field('last', 'R4999')]);
    expect(() => findings(version('long'), version('int'))).toThrow(TOO_DEEP);
  });

  it('refuses a default that never ends', () => {
    expect(() => parse(holding('R', { default: {} }))).toThrow(TOO_DEEP);
  });

  it('refuses a default that has exponentially many readings', () => {
    const either = ['A', 'B'];
    const types = [record('A', [field('v', either)]), record('B', [field('v', either)])];
    expect(() => parse(holding(types, { default: nest(60, (v) => ({ v }), 0) }))).toThrow(TOO_LONG);
  });

  it('refuses to try every branch of a large union against every other', () => {
    const namesakes = (prefix, size) => times(2000, (index) => fixed(`${prefix}${index}.F`, size));
    expect(() => findings(namesakes('a', 1), namesakes('b', 2))).toThrow(TOO_LONG);
  });
});
