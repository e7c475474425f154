import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { range, record, register } from '../support/schemas.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';

const sequencesIn = (changes) => changes.map(({ sequence }) => sequence);

describe('the list of changes', () => {
  it('says who changed what, and when', async () => {
    const weir = await startWeir({ auth: true });
    const payments = await weir.withKey({ role: 'writer', owner: 'payments team' });
    await register(weir, 'payments', record('Payment', 'id'));
    await weir.advance('1h');

    const { guid } = await register(payments, 'payments', record('Payment', 'id', 'region'));

    expect((await weir.get('/weir/v1/changes?limit=1')).body).toEqual([
      {
        sequence: 2,
        time: '2027-01-04T10:00:00.000Z',
        author: 'payments team',
        keyId: payments.key.id,
        action: 'register',
        subject: 'payments',
        context: '.',
        version: 2,
        id: 2,
        guid,
        schemaType: 'AVRO',
        typeName: 'Payment',
        summary: ['added field region'],
      },
    ]);
  });

  it.each([
    [
      'PROTOBUF',
      (extra) =>
        `syntax = "proto3"; package shop; message Payment { string id = 1; ${extra ? 'string region = 2;' : ''} }`,
    ],
    [
      'JSON',
      (extra) =>
        JSON.stringify({
          title: 'Payment',
          additionalProperties: false,
          properties: { id: {}, region: extra ? {} : undefined },
        }),
    ],
  ])('describes a change in %s too', async (schemaType, schemaWith) => {
    const weir = await startWeir();
    for (const extra of [false, true]) await register(weir, 'payments', schemaWith(extra), { schemaType });

    const [change] = (await weir.get('/weir/v1/changes')).body;

    expect(change).toMatchObject({ typeName: expect.stringContaining('Payment'), summary: ['added field region'] });
  });

  it('has every kind of write, and neither refusals nor repeats', async () => {
    const weir = await startWeir();
    for (const _twice of range(2)) {
      await register(weir, ':.eu:a', record('A'));
      await weir.post('/subjects/:.eu:a/versions', { schema: record('Incompatible') });
      await weir.put('/config/:.eu:a', { compatibility: 'FULL' });
      await weir.put('/mode/:.eu:', { mode: 'READWRITE' });
    }
    for (const path of [
      '/config/:.eu:a',
      '/mode/:.eu:',
      '/subjects/:.eu:a/versions/1',
      '/subjects/:.eu:a?permanent=true',
      '/contexts/.eu',
    ]) {
      await weir.delete(path);
      await weir.delete(path);
    }

    const { body } = await weir.get('/weir/v1/changes?after=0');

    expect(body.map(({ action, subject, summary }) => `${action} ${subject} ${summary}`)).toEqual([
      'register :.eu:a added the subject',
      'set-config :.eu:a set compatibility to FULL',
      'set-mode :.eu: set the mode to READWRITE',
      'delete-config :.eu:a removed the config',
      'delete-mode :.eu: removed the mode',
      'delete-version :.eu:a soft-deleted version 1',
      'delete-subject :.eu:a permanently deleted the subject, with 1 version',
      'delete-context :.eu: deleted the context',
    ]);
  });

  it('pages in both directions by its Link header, and filters by subject', async () => {
    const weir = await startWeir();
    for (const i of range(7)) await register(weir, `s${i % 2}`, record('A', `f${i}`));
    async function pagesFrom(query: string | undefined): Promise<number[][]> {
      if (query === undefined) return [];
      const { body, headers } = await weir.get(`/weir/v1/changes${query}`);
      return [sequencesIn(body), ...(await pagesFrom(/<(.*)>/.exec(String(headers.link))?.[1]))];
    }

    expect(await pagesFrom('?limit=3')).toEqual([[7, 6, 5], [4, 3, 2], [1]]);
    expect(await pagesFrom('?after=1&limit=2&subject=s0')).toEqual([[3, 5], [7]]);
    for (const query of ['limit=0', 'limit=501', 'after=-1', 'before=x', 'after=1&before=3']) {
      expect((await weir.get(`/weir/v1/changes?${query}`)).status, query).toBe(400);
    }
  });
});

describe('the event bus', () => {
  function listen(weir: TestWeir, isDown = () => false) {
    const events: { Source: string; DetailType: string; Detail: string }[] = [];
    weir.intercept(async (call, next) => {
      if (call.operation !== 'PutEvents') return next(call);
      if (isDown())
        return { status: 200, body: { FailedEntryCount: 1, Entries: [{ ErrorCode: 'ThrottlingException' }] } };
      events.push(...(call.input.Entries as typeof events));
      return next(call);
    });
    return events;
  }

  it('gets each change once, as the list shows it', async () => {
    const weir = await startWeir();
    const events = listen(weir);
    for (const i of range(12)) await register(weir, 'a', record('A', `f${i}`));

    await weir.advance('2m', '1m');

    expect(events.map(({ Detail }) => JSON.parse(Detail))).toEqual((await weir.get('/weir/v1/changes?after=0')).body);
    expect(events[0]).toMatchObject({ Source: 'weir.registry', DetailType: 'register' });
  });

  it('gets a change that it refused at the next tick', async () => {
    const weir = await startWeir();
    let down = true;
    const events = listen(weir, () => down);
    await register(weir, 'a', record('A'));
    await weir.settle();
    expect(events).toEqual([]);

    down = false;
    await weir.advance('1m');

    expect(events).toHaveLength(1);
  });
});

describe('a refusal', () => {
  it('names the error type, the path, the change and the fix', async () => {
    const weir = await startWeir();
    await register(weir, 'payments', record('Payment', 'id'));

    const { body } = await weir.post('/subjects/payments/versions', {
      schema: record('Payment', 'id', { name: 'region', type: 'string' }),
    });

    expect(body.error_code).toBe(409);
    for (const part of [
      'version 1',
      'BACKWARD',
      "errorType:'READER_FIELD_MISSING_DEFAULT_VALUE'",
      '/fields/1',
      'give region a default',
    ]) {
      expect(body.message).toContain(part);
    }
  });

  it('for a failure of DynamoDB keeps the cause for the log, under the request ID', async () => {
    const weir = await startWeir();
    weir.intercept(async (call) => awsError(call, 'ResourceNotFoundException', 'no such table'));

    const { status, text, headers } = await weir.get('/subjects');

    expect([status, text.includes('table')]).toEqual([500, false]);
    const error = expect.objectContaining({ message: 'no such table' });
    expect(weir.logs).toContainEqual(
      expect.objectContaining({ level: 'ERROR', requestId: headers['x-request-id'], error }),
    );
  });
});
