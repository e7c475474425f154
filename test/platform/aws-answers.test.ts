/** Answers that AWS gives now and then, and that its stand-ins never do. */
import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { ALERT, digests, publish, subscribe, trigger } from '../digests/support.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';

const register = (weir: TestWeir, subject: string) => weir.post(`/subjects/${subject}/versions`, { schema: '"int"' });
const failures = (weir: TestWeir) => weir.logs.filter(({ level }) => level === 'ERROR');

describe('a transaction', () => {
  it('takes effect once when its reply is lost and DynamoDB then says that it is still in progress', async () => {
    const weir = await startWeir();
    let attempts = 0;
    weir.intercept(async (call, next, functionName) => {
      if (functionName !== 'exporters' || call.operation !== 'TransactWriteItems') return next(call);
      attempts += 1;
      // For longer than the SDK's own four attempts last.
      if (attempts > 1 && attempts < 6) return awsError(call, 'TransactionInProgressException', 'In progress');
      const reply = await next(call);
      return attempts === 1 ? awsError(call, 'InternalServerError', 'Lost', 500) : reply;
    });

    const created = await weir.post('/exporters', { name: 'copy', config: { 'schema.registry.url': 'local:///' } });

    expect([created.status, attempts], created.text).toEqual([200, 6]);
  });

  it('is sent as a new one once DynamoDB has cancelled it', async () => {
    const weir = await startWeir();
    const tokens: unknown[] = [];
    weir.intercept(async (call, next, functionName) => {
      if (functionName !== 'digests' || call.operation !== 'TransactWriteItems') return next(call);
      if (tokens.push(call.input.ClientRequestToken) > 1) return next(call);
      const CancellationReasons = [{ Code: 'TransactionConflict' }];
      return { status: 400, body: { __type: 'TransactionCanceledException', CancellationReasons } };
    });

    expect((await weir.post('/alert/create', ALERT)).status).toBe(200);
    expect(new Set(tokens).size).toBe(2);
  });
});

describe('a batch that partly fails', () => {
  /** Refuses the first event of each call with `code`, `times` over, while three changes wait. */
  async function relayRefusing(code: string, times: number) {
    const weir = await startWeir();
    weir.intercept(async (call, next) => (call.service === 'events' ? awsError(call, 'Down', 'Down') : next(call)));
    for (const subject of ['a', 'b', 'c']) await register(weir, subject);
    await weir.settle();
    weir.logs.length = 0;

    const calls: string[][] = [];
    weir.intercept(async (call, next) => {
      if (call.service !== 'events') return next(call);
      const subjects = (call.input.Entries as { Detail: string }[]).map(({ Detail }) => JSON.parse(Detail).subject);
      if (calls.push(subjects) > times) return next(call);
      const Entries = subjects.map((EventId, i) => (i === 0 ? { ErrorCode: code } : { EventId }));
      return { status: 200, body: { FailedEntryCount: 1, Entries } };
    });
    await weir.advance('1m');
    return { calls, failures: failures(weir) };
  }

  it('has only the refused events sent again', async () => {
    expect(await relayRefusing('InternalFailure', 2)).toEqual({ calls: [['a', 'b', 'c'], ['a'], ['a']], failures: [] });
  });

  it('fails at once, by name, for an event that would be refused again', async () => {
    expect(await relayRefusing('AccessDeniedException', 1)).toMatchObject({
      calls: [['a', 'b', 'c']],
      failures: [{ error: { message: expect.stringContaining('AccessDeniedException') } }],
    });
  });

  it('has only the refused queue messages sent again', async () => {
    const weir = await startWeir();
    await subscribe(weir);
    await publish(weir, 'news');
    const sizes: number[] = [];
    weir.intercept(async (call, next) => {
      if (call.service !== 'sqs') return next(call);
      const [first, ...rest] = call.input.Entries as { Id: string }[];
      sizes.push(1 + rest.length);
      const { body } = await next({ ...call, input: { ...call.input, Entries: [first] } });
      const Failed = rest.map(({ Id }) => ({ Id, Code: 'InternalError', SenderFault: false }));
      return { status: 200, body: { ...(body as object), Failed } };
    });

    await trigger(weir);

    expect(sizes).toEqual([8, 7, 6, 5, 4, 3, 2, 1]);
    expect(await digests(weir)).toHaveLength(1);
  });
});

it('reads on past a page that is empty and not the last', async () => {
  const weir = await startWeir();
  await weir.put('/weir/v1/clusters/prod', {});
  weir.intercept(async (call, next) => {
    const { TableName, ExclusiveStartKey } = call.input;
    if (call.operation !== 'Query' || !String(TableName).endsWith('clusters') || ExclusiveStartKey) return next(call);
    return { status: 200, body: { Items: [], LastEvaluatedKey: { pk: { S: 'cluster' }, sk: { S: '!' } } } };
  });

  expect((await weir.get('/weir/v1/clusters')).body).toMatchObject([{ id: 'prod' }]);
});

it.each([
  ['ResourceConflictException', 409, 'waking up'],
  ['ResourceNotReadyException', 502, 'waking up'],
  ['SubnetIPAddressLimitReachedException', 502, 'free addresses'],
  ['TooManyRequestsException', 429, 'concurrency'],
])('says why Lambda did not run the Kafka worker: %s', async (code, status, words) => {
  const weir = await startWeir();
  weir.intercept(async (call, next) => (call.service === 'lambda' ? awsError(call, code, 'No', status) : next(call)));
  await weir.put('/weir/v1/clusters/prod', { bootstrapServers: '127.0.0.1:9092' });

  const { body } = await weir.post('/weir/v1/clusters/prod/test');

  expect(body).toEqual({ error_code: 503, message: expect.stringContaining(words) });
});
