import { expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { arrayOf, enumOf, field, fixed, holding, parse, record, reference } from './builders.ts';

const [a, b] = [field('a', 'int'), field('b', 'int')];
const withAddress = (...fields) => record('R', [field('address', ['null', record('Address', fields)])]);

it.each([
  [record('R', [a]), record('R', [b]), ['added field b', 'removed field a']],
  [withAddress(field('zip', 'int')), withAddress(), ['removed field address.zip']],
  [record('R', [a, b]), record('R', [b, a]), ['reordered the fields of R']],
  [record('R', [a]), record('R', [{ ...b, aliases: ['a'] }]), ['renamed field a to b']],
  [holding('int'), holding('long'), ['changed type of v from int to long']],
  [holding('int'), holding(['null', 'int']), ['changed type of v from int to [null, int]']],
  [holding(arrayOf('int')), holding(arrayOf('long')), ['changed type of the items of v from int to long']],
  [holding(fixed('A', 1)), holding(fixed('B', 1)), ['changed type of v from fixed A to fixed B']],
  [holding(['int']), holding(['null']), ['added null to the union of v', 'removed int from the union of v']],
  [holding(['int', 'null']), holding(['null', 'int']), ['reordered the union of v']],
  [[record('A', [a])], [record('A')], ['removed field A.a']],
  [[fixed('x.F', 1), fixed('y.F', 2)], [fixed('y.F', 2)], ['removed fixed F from the union of the schema']],
  [enumOf('Size', ['S']), enumOf('Size', ['XL']), ['added symbol XL to Size', 'removed symbol S from Size']],
  [enumOf('E', ['A', 'B']), enumOf('E', ['B', 'A']), ['reordered the symbols of E']],
  [enumOf('E', ['A']), enumOf('E', ['A'], { default: 'A' }), ['set default of E to "A"']],
  [fixed('F', 1), fixed('F', 2), ['changed size of F from 1 to 2']],
  [record('A'), record('n.B', [], { aliases: ['C'] }), ['renamed record A to n.B', 'added alias n.C to B']],
  [record('R'), record('R', [], { type: 'error' }), ['made R an error']],
  [record('R'), record('R', [], { doc: 'd' }), ['added doc to R']],
  [holding('int', { doc: 'd' }), holding('int', { doc: 'e' }), ['changed doc of v']],
  [holding('int', { doc: 'd', aliases: ['w'] }), holding('int'), ['removed doc from v', 'removed alias w from v']],
  [holding('int', { default: 1 }), holding('int', { default: 2 }), ['changed default of v from 1 to 2']],
  [holding('null', { default: null }), holding('null'), ['removed default from v']],
  [holding('int'), holding('int', { order: 'ignore' }), ['changed order of v from ascending to ignore']],
  [holding('int', { p: 1 }), holding('int', { q: [] }), ['removed property p from v', 'set property q of v to []']],
  [
    holding('int'),
    holding({ type: 'int', logicalType: 'date' }),
    ['set property logicalType of the type of v to "date"'],
  ],
  [holding('int', { p: { x: 1, y: 2 } }), holding('int', { p: { y: 2, x: 1 } }), []],
])('from %j to %j: %j', (previous, next, expected) => {
  expect(avro.describeChanges(parse(previous), parse(next))).toEqual(expected);
});

it('describes a change in a referenced, recursive type once', () => {
  const version = (...fields) =>
    parse(record('R', [field('x', 'N'), field('y', 'N')]), [
      reference('n', record('N', [field('next', ['null', 'N']), ...fields])),
    ]);
  expect(avro.describeChanges(version(), version(a))).toEqual(['added field x.a']);
});
