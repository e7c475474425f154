import { fill, FULL_SIZE, nest, run, type Shape, versions } from './build.ts';

const LONG_NAME = 'n'.repeat(1000);
const record = (name: string, fields: string, rest = '') =>
  `{"type":"record","name":"${name}","fields":[${fields}]${rest}}`;
const field = (name: string, type: string, rest = '') => `{"name":"${name}","type":${type}${rest}}`;
const fixed = (name: string, size = 1) => `{"type":"fixed","name":"${name}","size":${size}}`;
const names = (size: number) => fill(size, (name) => `"${name}"`);
const listWithDefault = (items: string, values: string) =>
  record('R', field('v', `{"type":"array","items":${items}}`, `,"default":[${values}]`));

export const AVRO: Record<string, Shape> = {
  'open brackets': (size) => run(size, '['),
  'an error after many lines': (size) => `${run(size, '\n')}?`,
  'empty objects': (size) => `{"type":"int","p":[${run(size, '{},')}0]}`,
  'a wide value, far down': (size) => `{"type":"int","p":${nest(490, '[', `${run(size, '0,')}0`, ']')}}`,
  'escapes, NULs and lone surrogates': (size) => `{"type":"int","__proto__":"${run(size, '\\u0000\\ud800\\"')}"}`,
  'long keys of one length': (size) => `{"type":"int",${fill(size, (name) => `"${name.padStart(17_000, 'k')}":0`)}}`,
  'floats as defaults': (size) => listWithDefault('"float"', `${run(size, '1.2345678e-31,')}1e999999999`),
  'a long number against many branches'(size) {
    const branches = fill(size / 2, (name) => record(name, field('v', '"long"')));
    const values = fill(size / 2, () => `{"v":${'9'.repeat(1000)}}`);
    return listWithDefault(`[${branches},${record('Last', field('v', '"double"'))}]`, values);
  },
  'many fields': (size) =>
    versions('"int"', '"bytes"', (type) =>
      record(
        'R',
        fill(size, (name) => field(name, type)),
      ),
    ),
  'many symbols': (size) => versions(size, size / 2, (part) => `{"type":"enum","name":"E","symbols":[${names(part)}]}`),
  'many aliases in a long namespace': () =>
    versions('A', 'B', (name) => record(`${LONG_NAME}.${name}`, '', `,"aliases":[${names(FULL_SIZE)}]`)),
  'many types in a long namespace': (size) =>
    versions(1, 2, (bytes) => record(`${LONG_NAME}.R`, field('v', `[${fill(size, (name) => fixed(name, bytes))}]`))),
  'a union of namesakes': (size) =>
    versions(1, 2, (bytes) => `[${fill(size, (name) => fixed(`v${bytes}${name}.F`, bytes))}]`),
  'namesakes that each meet long aliases': (size) => [
    `[${fill(size, (name) => fixed(`${name}.F`))}]`,
    `{"type":"fixed","name":"G","size":1,"aliases":[${fill(size, (name) => `"${run(20_000, 'a')}.${name}"`)}]}`,
  ],
  'one definition, repeated': (size) =>
    record(
      'R',
      fill(size, (name) => field(name, fixed('F'))),
    ),
  diamonds: (size) =>
    versions('long', 'int', (end) => {
      const link = (number: number) => (number === 1 ? `"${end}"` : `"R${number - 1}"`);
      const pair = (number: number) => `${field('a', link(number))},${field('b', link(number))}`;
      return `[${fill(size, (_, number) => record(`R${number}`, pair(number)))}]`;
    }),
  'cycles of coprime lengths': () =>
    versions(149, 151, (length) => {
      const link = (_: string, number: number) =>
        number > length ? '' : record(`n${number}.R`, field('v', `"n${(number % length) + 1}.R"`));
      return `[${fill(20_000, link).replace(/,+$/, '')}]`;
    }),
};
