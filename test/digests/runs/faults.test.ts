import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import {
  ALERT,
  createAlert,
  digests,
  numbered,
  problems,
  publish,
  refusing,
  sentLeads,
  subscribe,
  trigger,
} from '../support.ts';

const isWrite = (call, name: string) => name === 'digest-worker' && call.operation === 'TransactWriteItems';

async function withAlerts(count: number) {
  const weir = await startWeir();
  const ids = [await subscribe(weir)];
  while (ids.length < count) ids.push(await createAlert(weir));
  await publish(weir, 'first');
  return { weir, ids };
}

const allSentLeads = (weir: TestWeir, ids: string[]) => Promise.all(ids.map((id) => sentLeads(weir, id)));

describe('a run', () => {
  it('sends once when runs overlap and messages are repeated', async () => {
    const { weir, ids } = await withAlerts(12);
    weir.intercept(async (call, next) => (call.service === 'sqs' && (await next(call)), next(call)));
    await Promise.all([weir.post('/alert/trigger'), weir.post('/alert/trigger'), weir.advance('7d')]);

    expect(await digests(weir)).toHaveLength(12);
    expect(await allSentLeads(weir, ids)).toEqual(ids.map(() => [['first']]));
  });

  it('is finished by the tick when its messages never reach the queue', async () => {
    const { weir } = await withAlerts(3);
    weir.intercept(refusing(({ service }) => service === 'sqs'));
    await trigger(weir);
    expect(await digests(weir)).toEqual([]);

    weir.intercept(undefined);
    await weir.advance('1m');
    expect(await digests(weir)).toHaveLength(3);
  });

  it('is finished after a restart in the middle', async () => {
    const { weir, ids } = await withAlerts(12);
    let writes = 0;
    weir.intercept(refusing((call, name) => isWrite(call, name) && (writes += 1) > 1));
    await weir.advance('7d');
    expect((await digests(weir)).length).toSatisfy((count) => count > 0 && count < 12);

    const restarted = await weir.restart();
    await restarted.advance('1m');
    expect(await digests(restarted)).toHaveLength(12);
    expect(await allSentLeads(restarted, ids)).toEqual(ids.map(() => [['first']]));
  });

  it('goes on past one bad alert, says so, and in the end gives it up', async () => {
    const { weir, ids } = await withAlerts(20);
    const bad = ids.toSorted()[0]!;
    weir.intercept(refusing((call, name) => isWrite(call, name) && JSON.stringify(call.input).includes(bad)));
    await trigger(weir);
    await weir.advance('20m');

    expect(await digests(weir)).toHaveLength(19);
    expect(weir.logs).toContainEqual(expect.objectContaining({ message: 'digest failed', alertId: bad }));
    expect(await problems(weir, 'digests')).toEqual([expect.stringContaining('is unfinished')]);

    await weir.advance('3d', '1h');
    expect(await problems(weir, 'digests')).toEqual([]);
    weir.intercept(undefined);
    await weir.advance('4d');
    expect(await sentLeads(weir, bad)).toEqual([['first']]);
  });

  it('leaves no gap when it overtakes an unfinished run', async () => {
    const { weir, ids } = await withAlerts(1);
    weir.intercept(refusing(({ service }) => service === 'sqs'));
    await weir.advance('7d');
    await publish(weir, 'second');
    weir.intercept(undefined);
    await weir.advance('7d');

    expect((await sentLeads(weir, ids[0]!)).flat()).toEqual(['first', 'second']);
  });

  it('stops before its timeout, and goes on from where it was', async () => {
    // IDs that all fall in one batch, which then takes two steps.
    const ids = numbered(130, '').map((n) => n.padStart(20, '0'));
    const alertModule = await import('../../../functions/digests/alerts/alert.ts');
    const newAlertId = vi.spyOn(alertModule, 'newAlertId');
    for (const id of ids) newAlertId.mockReturnValueOnce(id);
    const { weir } = await withAlerts(ids.length);
    const realNow = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now');
    onTestFinished(() => void vi.restoreAllMocks());
    weir.intercept((call, next, name) => {
      if (isWrite(call, name)) clock.mockImplementation(() => realNow() + 110_000);
      return next(call);
    });

    await trigger(weir);
    expect(await digests(weir)).toHaveLength(100);
    await weir.advance('1m');
    expect(await digests(weir)).toHaveLength(130);
  });

  it('follows an edit that is made while it works', async () => {
    const { weir, ids } = await withAlerts(1);
    await publish(weir, 'second');
    weir.intercept(async (call, next, name) => {
      if (!isWrite(call, name)) return next(call);
      weir.intercept(undefined);
      await weir.put(`/alert/${ids[0]}`, { ...ALERT, filter: 'second' });
      return next(call);
    });
    await trigger(weir);

    expect(await sentLeads(weir, ids[0]!)).toEqual([['second']]);
  });
});
