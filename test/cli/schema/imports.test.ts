import { describe, expect, it } from 'vitest';
import { MAX_IMPORT_DEPTH } from '../../../cli/schema/files/index.ts';
import { type Files, object, projectWithWeir, proto, record } from './support.ts';

const STRING = { type: 'string' };
const MODERN = { $schema: 'https://json-schema.org/draft/2020-12/schema' };
const ref = ($ref: string, more?: object) => object({ value: { $ref } }, more);
const id = (name: string) => ({ $id: `https://acme.example/${name}` });

const chain = Array.from({ length: MAX_IMPORT_DEPTH + 2 }, (_, i) => [`${i}.proto`, proto('', `${i + 1}.proto`)]);

describe('imports', () => {
  it.each<[string, string, Files, string[]]>([
    [
      'Protobuf imports through includes, once each, without the built-in ones',
      '@app/a.proto -I @one -I @two',
      {
        'app/a.proto': proto('message A { B b = 1; C c = 2; }', 'b.proto', 'x/c.proto', 'google/type/money.proto'),
        'one/b.proto': proto('message B { C c = 1; }', 'x/c.proto'),
        'two/b.proto': 'not read',
        'two/x/c.proto': proto('message C {}'),
      },
      ['x/c.proto', 'b.proto'],
    ],
    [
      'Avro names in unions, arrays and maps, in folders below',
      '@a.avsc',
      {
        'a.avsc': record('A', { self: ['null', 'A'], b: { type: 'array', items: { type: 'map', values: 'x.B' } } }),
        'types/b.avsc': record('x.B', { c: { type: 'C' }, d: 'D' }),
        'types/c.avsc': { type: 'enum', name: 'C', namespace: 'x', symbols: ['ONE'] },
        'd.avsc': { type: 'fixed', name: 'D', size: 1 },
        'broken.avsc': '{',
      },
      ['x.C', 'D', 'x.B'],
    ],
    [
      'an Avro type that is defined inside another',
      '@a.avsc',
      { 'a.avsc': record('A', { c: 'C', b: 'B' }), 'b.avsc': record('B', { c: record('C', {}) }) },
      ['acme.B'],
    ],
    [
      'the Avro file that --include chooses',
      '@a.avsc -I @b2.avsc',
      { 'a.avsc': record('A', { b: 'B' }), 'b1.avsc': record('B', { x: 'Gone' }), 'b2.avsc': record('B', {}) },
      ['acme.B'],
    ],
    ...[{}, MODERN].map((draft): [string, string, Files, string[]] => [
      `relative $refs across folders, with ${JSON.stringify(draft)}`,
      '@orders/a.json',
      {
        'orders/a.json': ref('../common/b.json#/properties/value', draft),
        'common/b.json': ref('deep/c.json', draft),
        'common/deep/c.json': ref('./d%20e.json', draft),
        'common/deep/d e.json': STRING,
      },
      ['common/deep/d e.json', 'common/deep/c.json', 'common/b.json'],
    ]),
    ...[{}, MODERN].map((draft): [string, string, Files, string[]] => [
      `a $ref to the $id of a local file, with ${JSON.stringify(draft)}`,
      '@a.json',
      {
        'a.json': ref('https://acme.example/x/b', { ...draft, ...id('a') }),
        'b.json': ref('c', { ...draft, ...id('x/b') }),
        'c.json': { ...STRING, ...draft, ...id('x/c') },
      },
      ['c.json', 'https://acme.example/x/b'],
    ]),
  ])('registers %s', async (_, args, files, expected) => {
    const { run } = await projectWithWeir(files);

    const { json } = await run(`register ${args} -s root --json`);

    expect(json).toMatchObject({ status: 'registered', imports: expected.map((subject) => ({ subject })) });
  });

  it.each<[string, Files, string]>([
    ['@a.proto', { 'a.proto': proto('', 'gone.proto') }, 'a.proto imports "gone.proto", which is not in'],
    ['@a.proto', { 'a.proto': proto('', '../b.proto') }, 'a.proto imports "../b.proto", but'],
    ['@a.proto', { 'a.proto': proto('', 'b.proto'), 'b.proto': 'message {' }, 'b.proto is not a valid schema'],
    ['@a.proto', { 'a.proto': proto('', 'b.proto'), 'b.proto': proto('', 'a.proto') }, 'a.proto -> b.proto -> a.proto'],
    ['@0.proto', Object.fromEntries(chain), `more than ${MAX_IMPORT_DEPTH} imports deep`],
    ['@a.avsc', { 'a.avsc': record('A', { b: 'B' }), 'b.avsc': '{' }, 'b.avsc could not be read'],
    ['@a.avsc', { 'a.avsc': record('A', { b: 'B' }) }, 'a.avsc uses the type acme.B, which no .avsc file'],
    ['@a.avsc', { 'a.avsc': record('A', { b: 'B' }), 'b.avsc': record('B', { a: 'A' }) }, 'a.avsc -> b.avsc -> a.avsc'],
    [
      '@a.avsc',
      { 'a.avsc': record('A', { b: 'B' }), 'b1.avsc': record('B', {}), 'b2.avsc': record('B', {}) },
      'both b1.avsc and b2.avsc define',
    ],
    ['@a.json', { 'a.json': ref('gone.json') }, 'a.json uses the $ref "gone.json"'],
    ['@a.json', { 'a.json': ref('https://acme.example/b') }, 'a.json uses the $ref "https://acme.example/b"'],
    ['@a.json', { 'a.json': ref('b.json'), 'b.json': ref('./a.json') }, 'a.json -> b.json -> a.json'],
    [
      '@a.json',
      {
        'a.json': object({ b: { $ref: 'x/b.json' }, c: { $ref: 'c.json' } }),
        'x/b.json': ref('c.json'),
        'x/c.json': STRING,
        'c.json': { type: 'integer' },
      },
      'would share the reference name c.json',
    ],
    ['@a.json --reference b.json=root', { 'a.json': ref('b.json'), 'b.json': STRING }, 'would share the subject root'],
    ['@a.json --reference b.json=b', { 'a.json': STRING }, '--reference names b.json, which a.json does not import'],
    ['@a.json -I @gone', { 'a.json': STRING }, '--include names gone, which does not exist'],
  ])('refuses %s, case %#, by name, and writes nothing', async (args, files, message) => {
    const { run, subjects } = await projectWithWeir(files);

    expect(await run(`register ${args} -s root`)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    expect(await subjects()).toEqual([]);
  });
});
