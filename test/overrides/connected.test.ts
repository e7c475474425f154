import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { itemsOf } from '../delivery/support.ts';
import { pointsOf, putCluster } from '../kafka/support.ts';
import {
  alter,
  BROKER,
  configLeads,
  DEFAULTS,
  differencesOf,
  HISTORY,
  historyOf,
  inForce,
  set,
  SimulatedBrokers,
  startWithCluster,
  TOPIC,
} from './support.ts';

const PASSWORD = 'listener.name.internal.ssl.key.password';
const DRIFT = 'kafka.cluster:config_drift{cluster=c}';

const secrets = (secret: string, old = secret) => ({
  settings: { 'password.encoder.secret': secret, 'password.encoder.old.secret': old },
});

async function startConnected() {
  const weir = await startWithCluster();
  return { weir, brokers: await SimulatedBrokers.connect(weir) };
}

describe('a change to a connected cluster', () => {
  it('leaves no trace when the brokers refuse it, are down, or only validate it', async () => {
    const { weir, brokers } = await startConnected();
    const change = (flags = {}) => alter(weir, BROKER, { 'num.io.threads': '9', [PASSWORD]: 'x' }, flags);
    expect((await change({ validate_only: true })).status).toBe(204);
    brokers.refusal = 'Not today.';
    expect((await change()).body).toEqual({ error_code: 40002, message: 'Not today.' });
    Object.assign(brokers, { refusal: undefined, isDown: true });
    expect([(await change()).status, (await weir.get(BROKER)).status]).toEqual([503, 503]);

    brokers.isDown = false;
    await weir.advance('2m', '1m');
    expect([brokers.on('0'), await historyOf(weir), await itemsOf(weir, 'vault')]).toEqual([{}, [], []]);
  });

  it.each([
    ['the store fails after the brokers accept', 1],
    ['the store fails before they are asked', 0],
  ])('is made wholly or not at all when %s', async (_when, writesThatWork) => {
    const { weir, brokers } = await startConnected();
    let writesLeft = writesThatWork;
    brokers.interceptor = async (call, next) =>
      call.operation === 'TransactWriteItems' && (writesLeft -= 1) < 0
        ? awsError(call, 'AccessDenied', 'No')
        : next(call);
    const values = { 'num.io.threads': '9', [PASSWORD]: 'x' };
    expect((await alter(weir, BROKER, values)).status).toBe(writesThatWork ? 503 : 500);

    brokers.interceptor = undefined;
    await weir.advance('3m', '1m');
    expect(brokers.on('0')).toEqual(writesThatWork ? values : {});
    expect(await historyOf(weir)).toHaveLength(writesThatWork);
    expect(await configLeads(weir)).toHaveLength(writesThatWork);
    expect(await differencesOf(weir)).toEqual([]);
  });

  it('is finished by the next writer when its answer was lost, and recorded once', async () => {
    const { weir, brokers } = await startConnected();
    brokers.losesAnswer = true;
    expect((await alter(weir, TOPIC, { 'retention.ms': '1' })).body.message).toContain('Weir will finish it');
    expect(await differencesOf(weir)).toEqual(['retention.ms unconfirmed']);

    await set(weir, TOPIC, { 'retention.ms': '1' });
    expect(await historyOf(weir)).toMatchObject([{ edits: [{ before: null, after: '1' }] }]);
    expect(await differencesOf(weir)).toEqual([]);
  });

  it.each([
    ['they had made it', true],
    ['they had not', false],
  ])('is recorded as the brokers have it when they refuse a second sending and %s', async (_when, wasMade) => {
    const { weir, brokers } = await startConnected();
    brokers.losesAnswer = true;
    await alter(weir, TOPIC, { 'retention.ms': '1' });
    if (!wasMade) brokers.overrides.get('orders')!.clear();
    brokers.refusal = 'Not any more.';
    await weir.advance('1m');
    expect(await historyOf(weir)).toHaveLength(Number(wasMade));
    expect(await differencesOf(weir)).toEqual([]);
  });

  it("reverts to what the brokers had, another tool's value included", async () => {
    const { weir, brokers } = await startConnected();
    brokers.overrides.get('orders')!.set('retention.ms', '-1');
    brokers.overrides.get('0')!.set(PASSWORD, 'theirs');
    await set(weir, TOPIC, { 'retention.ms': '1' });
    for (const value of ['one', 'two', 'three']) await set(weir, BROKER, { [PASSWORD]: value });
    const revert = async (id: number) => (await weir.post(`${HISTORY}/${id}/revert?force=true`)).status;

    // Weir never had the first password, and no longer has the second.
    expect([await revert(1), await revert(2), await revert(3), await revert(4)]).toEqual([204, 409, 409, 204]);
    expect([brokers.on('orders'), brokers.on('0')]).toEqual([{ 'retention.ms': '-1' }, { [PASSWORD]: 'two' }]);
  });
});

describe('stored overrides', () => {
  it('reach the brokers on first contact, with passwords that have been through a rotation', async () => {
    let weir = await startWithCluster({}, secrets('first'));
    await set(weir, BROKER, { [PASSWORD]: 'hunter' });
    await set(weir, BROKER, { 'num.io.threads': '9' });
    await set(weir, TOPIC, { 'retention.ms': '1', 'segment.ms': '2' });
    await set(weir, TOPIC, { 'retention.ms': null });
    weir = await weir.restart(secrets('second', 'first'));
    await weir.advance('1m');
    weir = await weir.restart(secrets('second'));

    const brokers = await SimulatedBrokers.connect(weir, (each) => {
      each.isDown = true;
      each.overrides.get('orders')!.set('retention.ms', '-1');
    });
    await set(weir, DEFAULTS, { 'log.cleaner.threads': '2' });
    expect(await inForce(weir, BROKER, 'log.cleaner.threads')).toBe('2 DYNAMIC_DEFAULT_BROKER_CONFIG');
    brokers.isDown = false;
    await weir.advance('1m');

    expect(['cluster-default', '0', 'orders'].map(brokers.on)).toEqual([
      { 'log.cleaner.threads': '2' },
      { [PASSWORD]: 'hunter', 'num.io.threads': '9' },
      { 'retention.ms': '-1', 'segment.ms': '2' },
    ]);
    expect(await historyOf(weir)).toHaveLength(5);
    expect(await differencesOf(weir)).toEqual([]);
  });

  it('say so when a password no longer decrypts, and take it again', async () => {
    const before = await startWithCluster({}, secrets('lost'));
    await set(before, BROKER, { [PASSWORD]: 'hunter' });
    const weir = await before.restart(secrets('new'));
    const brokers = await SimulatedBrokers.connect(weir);
    expect((await weir.get('/weir/v1/configs/c/drift')).body.differences[0].reason).toContain('Set it again');

    await set(weir, BROKER, { [PASSWORD]: 'hunter' });
    expect([brokers.on('0'), await differencesOf(weir)]).toEqual([{ [PASSWORD]: 'hunter' }, []]);
  });

  it('wait for a topic that does not exist yet, and say why the brokers refuse them', async () => {
    const weir = await startWithCluster();
    await set(weir, BROKER, { 'num.io.threads': '99' });
    await set(weir, '/v3/clusters/c/topics/later/configs', { 'retention.ms': '1' });
    const brokers = await SimulatedBrokers.connect(weir, (each) => (each.refusal = 'Too many.'));
    expect((await weir.get('/weir/v1/configs/c/drift')).body.differences).toMatchObject([
      { entityName: '0', state: 'refused', reason: 'Too many.' },
      { entityName: 'later', state: 'waiting' },
    ]);

    brokers.refusal = undefined;
    brokers.overrides.set('later', new Map());
    await weir.advance('1m');
    expect(brokers.on('later')).toEqual({ 'retention.ms': '1' });
    expect(await pointsOf(weir, 'kafka.cluster:config_waiting{cluster=c}')).toEqual({ 0: 2, 1: 0 });
  });

  it('include a deletion that was made while the cluster was disconnected', async () => {
    const { weir } = await startConnected();
    await set(weir, TOPIC, { 'retention.ms': '1' });
    await putCluster(weir, 'c', {});
    await set(weir, TOPIC, { 'retention.ms': null });
    const brokers = await SimulatedBrokers.connect(weir, (each) =>
      each.overrides.get('orders')!.set('retention.ms', '1'),
    );
    expect(brokers.on('orders')).toEqual({});
  });
});

describe('drift', () => {
  it('is shown and counted, never undone, and has no points while the brokers are silent', async () => {
    const { weir, brokers } = await startConnected();
    await set(weir, TOPIC, { 'retention.ms': '+1', 'segment.ms': '2', 'cleanup.policy': 'compact, delete' });
    await set(weir, BROKER, { [PASSWORD]: 'x' });
    const orders = brokers.overrides.get('orders')!.set('retention.ms', '1').set('cleanup.policy', 'compact,delete');
    await weir.advance('1m');
    orders.set('segment.ms', '3');
    brokers.overrides.get('0')!.clear();
    await weir.advance('1m');
    brokers.isDown = true;
    await weir.advance('1m');
    brokers.isDown = false;

    expect(await differencesOf(weir)).toEqual([`${PASSWORD} removed`, 'segment.ms changed']);
    expect(await inForce(weir, TOPIC, 'segment.ms')).toBe('3 DYNAMIC_TOPIC_CONFIG');
    await set(weir, BROKER, { [PASSWORD]: '[hidden]' });
    await set(weir, TOPIC, { 'segment.ms': '3' });
    await weir.advance('1m');
    expect(brokers.on('0')).toEqual({ [PASSWORD]: 'x' });
    expect(await pointsOf(weir, DRIFT)).toEqual({ 1: 0, 2: 2, 4: 0 });
  });

  it('includes a deleted topic, until its overrides are deleted too', async () => {
    const { weir, brokers } = await startConnected();
    await set(weir, TOPIC, { 'retention.ms': '1' });
    brokers.overrides.delete('orders');
    expect(await differencesOf(weir)).toEqual(['retention.ms topic-deleted']);
    expect((await alter(weir, TOPIC, { 'retention.ms': '2' })).body.error_code).toBe(40403);
    await set(weir, TOPIC, { 'retention.ms': null });
    expect(await differencesOf(weir)).toEqual([]);
  });
});
