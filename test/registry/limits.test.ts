import { createHash } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { loadFormat } from '../../functions/formats/index.ts';
import {
  MAX_REFERENCED_BYTES,
  MAX_REFERENCES,
  MAX_REQUEST_STEPS,
  MAX_SCHEMA_BYTES,
} from '../../functions/registry/limits.ts';
import { reading } from '../limits/probe.ts';
import { range, record, register, subjectPath } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';

/** A record of exactly this size, which barely compresses. */
function ledgerOf(bytes: number, seed = '') {
  const withDoc = (doc: string) => JSON.stringify({ type: 'record', name: 'Ledger', doc, fields: [] });
  const noise = createHash('shake256', { outputLength: bytes }).update(seed).digest('base64');
  return withDoc(noise.slice(0, bytes - withDoc('').length));
}

describe('size', () => {
  it('stores a schema of 1 MiB whole, and refuses one byte more without using an ID', async () => {
    let weir = await startWeir();
    const schema = ledgerOf(MAX_SCHEMA_BYTES);

    const refused = await weir.post('/subjects/huge/versions', { schema: ledgerOf(MAX_SCHEMA_BYTES + 1) });
    expect(refused.body).toEqual({ error_code: 42209, message: expect.stringContaining('1 MiB') });
    const { id, guid } = await register(weir, 'big', schema);

    weir = await weir.restart();
    expect([id, guid.replaceAll('-', '')]).toEqual([1, createHash('md5').update(schema).digest('hex')]);
    expect((await weir.get('/schemas/ids/1/schema')).text === schema).toBe(true);
    expect((await weir.post('/subjects/big', { schema })).body.version).toBe(1);
    expect((await register(weir, 'big', record('Ledger'))).version).toBe(2);
    expect((await weir.get('/subjects')).body).toEqual(['big']);
    await weir.delete('/subjects/big/versions/1');
    await weir.delete('/subjects/big/versions/1?permanent=true');
    expect((await weir.get('/schemas/ids/1')).status).toBe(404);
  });

  it('refuses a list too big for one reply, names the paging parameters, and serves it in pages', async () => {
    const weir = await startWeir();
    for (const i of range(7)) await register(weir, `big-${i}`, ledgerOf(1_000_000, `${i}`));

    const { status, body } = await weir.get('/schemas');

    expect([status, body.message]).toEqual([422, expect.stringMatching(/offset and limit/)]);
    const pages = [await weir.get('/schemas?limit=4'), await weir.get('/schemas?offset=4&limit=4')];
    expect(pages.flatMap((page) => page.body.map(({ id }) => id))).toEqual(range(7, 1));
  });

  it('refuses an oversized config or metadata, and changes nothing', async () => {
    const weir = await startWeir();
    const metadataOf = (bytes: number) => ({ properties: { note: 'x'.repeat(bytes) } });

    expect((await weir.put('/config/a', { defaultMetadata: metadataOf(70_000) })).body.error_code).toBe(42209);
    const answer = await weir.post('/subjects/a/versions', { schema: '"int"', metadata: metadataOf(1_200_000) });
    expect(answer.body.error_code).toBe(42209);
    expect((await weir.get('/weir/v1/changes')).body).toEqual([]);
    expect((await weir.put('/config/a', { defaultMetadata: metadataOf(60_000) })).status).toBe(200);
  });

  it.each(['AVRO', 'JSON', 'PROTOBUF'])('refuses %s nested 50,000 deep', async (schemaType) => {
    const [open, close] = schemaType === 'PROTOBUF' ? ['message A {', '}'] : ['{"type":"array","items":', '}'];
    const schema = open.repeat(50_000) + (schemaType === 'PROTOBUF' ? '' : '"int"') + close.repeat(50_000);

    const { body } = await (await startWeir()).post('/subjects/deep/versions', { schemaType, schema });

    expect(body).toEqual({ error_code: 42201, message: expect.stringMatching(/\d+ levels/) });
  });
});

describe('references', () => {
  const to = (name: string) => ({ name, subject: name, version: 1 });

  it('may be more than fit in a transaction, and each protects its target', async () => {
    let weir = await startWeir();
    const names = range(110).map((i) => `Event${i}`);
    for (const name of names) await register(weir, name, record(name));

    const { id } = await register(weir, 'events', JSON.stringify(names), { references: names.map(to) });

    for (const _cache of ['warm', 'cold']) {
      expect((await weir.get('/subjects/Event109/versions/1/referencedby')).body).toEqual([id]);
      expect((await weir.delete('/subjects/Event0')).body.error_code).toBe(42206);
      weir = await weir.restart();
    }
    const tooMany = { schema: '"int"', references: range(MAX_REFERENCES + 1).map(() => to('Event0')) };
    expect((await weir.post('/subjects/events/versions', tooMany)).body.message).toContain(`at most ${MAX_REFERENCES}`);
  });
});

describe('the work of one request', () => {
  const TOO_MUCH = { error_code: 42209, message: expect.stringContaining(`${MAX_REQUEST_STEPS} steps`) };

  it('is bounded over versions that are each within the limits, on a warm instance and a cold one', async () => {
    let weir = await startWeir();
    // Each copy of the description is charged for, so loading takes nearly all the steps that one schema may.
    const costly = (title: string) =>
      JSON.stringify({
        $schema: 'https://json-schema.org/draft/2020-12/schema',
        title,
        $defs: { long: { description: 'x'.repeat(100_000) } },
        properties: Object.fromEntries(range(36).map((i) => [`p${i}`, { $dynamicRef: '#/$defs/long' }])),
      });
    const schemaType = 'JSON';
    for (const i of range(12)) await register(weir, 'costly', costly(`v${i}`), { schemaType });
    await weir.put('/config/costly', { compatibility: 'FULL_TRANSITIVE' });
    const next = { schemaType, schema: costly('next') };

    expect((await weir.post('/subjects/costly/versions', next)).body).toEqual(TOO_MUCH);
    weir = await weir.restart();
    expect((await weir.post('/compatibility/subjects/costly/versions?verbose=true', next)).body).toEqual(TOO_MUCH);
    await weir.put('/config/costly', { compatibility: 'FULL' });
    expect((await weir.post('/subjects/costly/versions', next)).body.version).toBe(13);
  });

  it('counts a reference for each version that has it', async () => {
    const first = await startWeir();
    const references = [{ name: 'Big', subject: 'big', version: 1 }];
    await register(first, 'big', record('Big'));
    for (const i of range(6)) await register(first, 'user', record('User', `f${i}`), { references });
    const weir = await first.restart();
    const test = async (compatibility: string) => {
      await weir.put('/config/user', { compatibility });
      return (await weir.post('/compatibility/subjects/user/versions', { schema: record('User') })).body;
    };

    await reading(
      weir,
      (item) => [item.subject?.S === 'big' ? { ...item, bytes: { N: `${MAX_REFERENCED_BYTES}` } } : item],
      async () => {
        expect(await test('BACKWARD')).toEqual({ is_compatible: true });
        expect(await test('BACKWARD_TRANSITIVE')).toEqual(TOO_MUCH);
      },
    );
  });

  it.each([
    ['AVRO', (names: string[]) => record('R', ...names)],
    ['JSON', (names: string[]) => JSON.stringify({ properties: Object.fromEntries(names.map((it) => [it, {}])) })],
    [
      'PROTOBUF',
      (names: string[]) => `message R { ${names.map((it, i) => `optional bool ${it} = ${i + 1};`).join('')} }`,
    ],
  ] as const)('includes the size of a new %s schema, though the old one is small', async (type, schemaOf) => {
    const format = await loadFormat(type);
    const parse = (names: string[]) =>
      format.parse({ text: schemaOf(names), references: [] }, { validation: 'strict' });
    const charge = vi.fn<(steps: number) => void>();

    const options = { direction: 'backward', policy: 'STRICT', charge } as const;
    format.findIncompatibilities(parse(['f0']), parse(range(100).map((i) => `f${i}`)), options);

    expect(charge).toHaveBeenCalledExactlyOnceWith(expect.toSatisfy((steps: number) => steps > 100 && steps < 2000));
  });
});

describe('names', () => {
  it('stay apart when they are long, look like keys, or mean something to JavaScript', async () => {
    let weir = await startWeir();
    const stem = 'é'.repeat(150);
    const names = [`${stem}a`, `${stem}b`, 'a', 'a#', 'a#0000000000000001', 'a%23', '__proto__', '\u{1F30A}', '\uFFFD'];
    const metadata = JSON.parse('{"properties":{"":"empty","__proto__":"own"}}');
    for (const name of names) await register(weir, name, '"string"', { metadata });

    weir = await weir.restart();

    expect((await weir.get('/subjects')).body).toEqual(names.toSorted());
    expect((await weir.get(`/subjects?subjectPrefix=${encodeURIComponent(stem)}b`)).body).toEqual([`${stem}b`]);
    for (const name of names) {
      expect((await weir.get(`${subjectPath(name)}/versions`)).body).toEqual([1]);
      expect((await weir.get(`/schemas/ids/1?subject=${encodeURIComponent(name)}`)).body.subject).toBe(name);
    }
    expect((await weir.get('/schemas/ids/1')).text).toContain('{"":"empty","__proto__":"own"}');
  });

  it.each(['a%00b', 'a%0Ab', 'a%5Cb', '%2E%2E', '%E0%A4', 'a//b'])('are refused as %s', async (name) => {
    const weir = await startWeir();
    expect((await weir.post(`/subjects/${name}/versions`, { schema: '"int"' })).status).toBe(400);
  });
});
