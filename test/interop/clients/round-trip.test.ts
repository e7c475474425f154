import { describe, expect, it } from 'vitest';
import { runWeir } from '../../support/process.ts';
import { ORDER, ORDER_SCHEMAS, PEERS, runPeer, startSecuredWeir } from './peers.ts';

const ORDERS = ORDER_SCHEMAS.map((schema) => ({ ...schema, topic: schema.format.toLowerCase(), value: ORDER }));
const WRITTEN = { bytes: expect.any(String) };

describe('real clients', () => {
  it.each(PEERS)('all read what %s registers and writes, in each format, with references', async (producer) => {
    const { admin, writer, reader } = await startSecuredWeir();

    const written = await runPeer(producer, writer, ORDERS);

    expect(written).toEqual([WRITTEN, WRITTEN, WRITTEN]);
    for (const { format, topic, imports } of ORDERS) {
      expect((await admin.get(`/subjects/${topic}-value/versions/latest`)).body).toMatchObject({
        schemaType: format,
        references: imports.map(({ name }) => ({ name, subject: name, version: 1 })),
      });
    }
    const records = ORDERS.map(({ format, topic }, i) => ({ format, topic, bytes: written[i]!.bytes! }));
    const reads = PEERS.map(async (consumer) => {
      // kafkajs leaves out the message index that the others expect before a Protobuf payload.
      const readable = records.filter(
        ({ format }) => format !== 'PROTOBUF' || producer !== 'kafkajs' || consumer === 'kafkajs',
      );
      expect(await runPeer(consumer, reader, readable), consumer).toEqual(readable.map(() => ({ value: ORDER })));
    });
    await Promise.all(reads);
  });

  it('find what weir schema registered, with a key that cannot write', async () => {
    const { url, writer, reader } = await startSecuredWeir();
    for (const { file, topic } of ORDERS) {
      const args = ['schema', 'register', file, '--subject', `${topic}-value`, '--normalize'];
      expect(await runWeir(args, { env: { WEIR_URL: url, WEIR_KEY: writer.key } })).toMatchObject({ code: 0 });
    }

    const jobs = ORDERS.map((job) => ({ ...job, registered: true }));
    const written = await Promise.all(PEERS.map((peer) => runPeer(peer, reader, jobs)));

    // The first five bytes of a record are a zero and its schema's ID.
    const ids = written.map((results) =>
      results.map(({ bytes, error }) => error ?? Buffer.from(bytes!, 'base64').readInt32BE(1)),
    );
    expect(ids).toEqual(PEERS.map(() => [2, 4, 6]));
  });

  it('are refused with a wrong key, and with one that cannot write', async () => {
    const { url, admin, reader } = await startSecuredWeir();
    const write = (key: string) => Promise.all(PEERS.map((peer) => runPeer(peer, { url, key }, ORDERS.slice(0, 1))));

    expect(await write('root:wrong')).toEqual(
      PEERS.map(() => [{ error: expect.stringMatching(/API key is not valid/) }]),
    );
    expect(await write(reader.key)).toEqual(PEERS.map(() => [{ error: expect.stringMatching(/writer/) }]));
    expect((await admin.get('/subjects')).body).toEqual([]);
  });
});

describe('the npm clients', () => {
  it("each write the tutorial's Payment as the same bytes, and read it back", async () => {
    const { admin, writer, reader } = await startSecuredWeir();
    const schema = JSON.stringify({
      type: 'record',
      name: 'Payment',
      namespace: 'io.confluent.examples.clients.basicavro',
      fields: [
        { name: 'id', type: 'string' },
        { name: 'amount', type: 'double' },
      ],
    });
    const record = { format: 'AVRO', topic: 'transactions' } as const;
    const value = { id: 'id0', amount: 1000 };
    const bytes = Buffer.from('00' + '00000001' + '06696430' + '0000000000408f40', 'hex').toString('base64');

    for (const peer of ['confluent', 'kafkajs'] as const) {
      expect(await runPeer(peer, writer, [{ ...record, schema, imports: [], value }])).toEqual([{ bytes }]);
      expect(await runPeer(peer, reader, [{ ...record, bytes }])).toEqual([{ value }]);
    }
    expect((await admin.get('/subjects/transactions-value/versions')).body).toEqual([1]);
  });
});

describe('a rule set stored in Weir', () => {
  it('is run by the Confluent client, which masks a tagged field and refuses a bad record', async () => {
    const { admin, reader } = await startSecuredWeir();
    const fields = [
      { name: 'card', type: 'string', 'confluent:tags': ['PII'] },
      { name: 'amount', type: 'double' },
    ];
    const domainRules = [
      { name: 'positive', kind: 'CONDITION', mode: 'WRITE', type: 'CEL', expr: 'message.amount > 0.0' },
      { name: 'mask', kind: 'TRANSFORM', mode: 'WRITE', type: 'CEL_FIELD', tags: ['PII'], expr: '"****"' },
    ];
    const schema = JSON.stringify({ type: 'record', name: 'Charge', fields });
    await admin.post('/subjects/charges-value/versions', { schema, ruleSet: { domainRules } });
    const record = { format: 'AVRO', topic: 'charges' } as const;

    const [accepted, refused] = await runPeer('confluent', reader, [
      { ...record, registered: true, value: { card: '4111', amount: 5 } },
      { ...record, registered: true, value: { card: '4111', amount: -5 } },
    ]);

    expect([accepted, refused]).toEqual([WRITTEN, { error: expect.stringContaining('message.amount > 0.0') }]);
    expect(await runPeer('kafkajs', reader, [{ ...record, bytes: accepted!.bytes! }])).toEqual([
      { value: { card: '****', amount: 5 } },
    ]);
  });
});
