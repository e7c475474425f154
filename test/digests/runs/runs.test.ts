import { describe, expect, it } from 'vitest';
import { isListed } from '../../../functions/digests/runs/trigger.ts';
import { startWeir } from '../../support/weir.ts';
import {
  ALERT,
  changeSetting,
  createAlert,
  digests,
  firstDigest,
  numbered,
  publish,
  sentLeads,
  subscribe,
  trigger,
} from '../support.ts';

describe('scheduled runs', () => {
  it.each([
    { name: 'in one jump', advance: '7d' },
    { name: 'in steps', advance: '7d', step: '6h' },
    { name: 'late', advance: '13d' },
    { name: 'on a running clock', advance: '7d', options: { frozenAt: undefined } },
  ])('send one mail after a week, $name', async ({ advance, step, options }) => {
    const weir = await startWeir(options);
    await publish(weir, 'first');
    const id = await subscribe(weir);
    await weir.advance(advance, step);

    expect(await digests(weir)).toHaveLength(1);
    expect(await sentLeads(weir, id)).toEqual([['first']]);
  });

  it('run each frequency on its own days, across restarts and early rules', async () => {
    let weir = await startWeir();
    const ids: string[] = [];
    for (const frequency of [0, 1, 2]) ids.push(await subscribe(weir, { frequency }));
    for (let day = 0; day < 30; day += 1) {
      await publish(weir, `day${day}`);
      if (day === 5) weir = await weir.restart();
      if (day === 6) await weir.local.invoke('digest-planner', { schedule: 'weekly' });
      await weir.advance('1d');
    }

    const sizes = await Promise.all(ids.map(async (id) => (await sentLeads(weir, id)).map(({ length }) => length)));
    expect(sizes).toEqual([[7, 7, 7, 7], [10, 10, 10], [30]]);
  });

  it('skip an alert that is unconfirmed or has no match, and record nothing', async () => {
    const weir = await startWeir();
    const unmatched = await subscribe(weir, { filter: 'other' });
    const excluded = await subscribe(weir, { sources: { news: 'exclude' } });
    const unconfirmed = await createAlert(weir, { recipient: 'bob@example.com' });
    await publish(weir, { name: 'first', source_group: 'news' });
    await weir.advance('7d');

    expect(await digests(weir)).toEqual([]);
    for (const id of [unmatched, excluded, unconfirmed]) expect(await sentLeads(weir, id)).toEqual([]);
  });

  it('cost an idle tick one read in each function, and no log line', async () => {
    const weir = await startWeir();
    await firstDigest(weir);
    const calls: string[] = [];
    weir.intercept((call, next, name) => (calls.push(`${name} ${call.operation}`), next(call)));
    weir.logs.length = 0;
    await weir.advance('1m');

    const ours = calls.filter((call) => /^(digest|lead|outbox)-/.test(call));
    expect(ours.sort()).toEqual([
      'digest-planner Query',
      'lead-feeder Query',
      'outbox-courier Query',
      'outbox-sender Query',
    ]);
    expect(weir.logs).toEqual([]);
  });
});

describe('what a send takes', () => {
  it('is one window at first', async () => {
    const weir = await startWeir();
    await publish(weir, 'old');
    await weir.advance('1s');
    await publish(weir, 'edge');
    await weir.advance('7d');
    const id = await subscribe(weir);
    await trigger(weir);

    expect(await sentLeads(weir, id)).toEqual([['edge']]);
  });

  it('leaves out an archive that was there before the alert, but no backdated lead that came after', async () => {
    const weir = await startWeir();
    const dated = (id: string, published_dt: string) => ({ id, name: id, published_dt });
    await publish(weir, dated('archived', '2026-12-28T08:59:59Z'), dated('recent', '2026-12-28T09:00:00Z'));
    const id = await subscribe(weir);
    await weir.advance('1s');
    await publish(weir, dated('backdated', '2001-01-01'));
    await weir.advance('7d');

    expect(await sentLeads(weir, id)).toEqual([['recent', 'backdated']]);
  });

  it('is then what arrived since, whatever its date, and nothing replaced or matched by an edit', async () => {
    const weir = await startWeir();
    const { id } = await firstDigest(weir);
    await publish(weir, { id: 'backdated', name: 'x', published_dt: '2001-01-01' }, { id: 'first', name: 'x' });
    await weir.put(`/alert/${id}`, { ...ALERT, filter: 'x' });
    await trigger(weir);
    expect(await sentLeads(weir, id)).toEqual([['first']]);

    await weir.advance('7d');
    expect(await sentLeads(weir, id)).toEqual([['first'], ['backdated']]);
  });

  it('is two windows at most', async () => {
    const weir = await startWeir();
    const { id } = await firstDigest(weir);
    await weir.put(`/alert/${id}`, { ...ALERT, filter: 'nothing' });
    for (const week of ['a', 'b', 'c']) {
      await weir.advance('1d');
      await publish(weir, week);
      if (week === 'c') await weir.put(`/alert/${id}`, ALERT);
      await weir.advance('6d');
    }

    expect(await sentLeads(weir, id)).toEqual([['first'], ['b', 'c']]);
  });

  it('is shown as the newest few and a total', async () => {
    const weir = await startWeir();
    await subscribe(weir);
    await subscribe(weir, { frequency: 2 });
    await publish(weir, ...[2, 5, 1, 4, 3].map((day) => ({ name: `lead${day}`, published_dt: `2027-01-0${day}` })));
    await trigger(weir);
    await changeSetting(weir, 'digest.leads.shown', 1);
    await trigger(weir, 'monthly');

    const mails = await digests(weir);
    expect(mails.map(({ text }) => text.match(/lead\d/g))).toEqual([['lead5', 'lead4', 'lead3'], ['lead5']]);
    expect(mails[0]!.text).toContain('See all 5 leads');
  });

  it('is read once for many alerts', async () => {
    const weir = await startWeir();
    await subscribe(weir);
    for (const filter of numbered(30, 'lead')) await createAlert(weir, { filter });
    await publish(weir, ...numbered(30, 'lead'));
    let reads = 0;
    weir.intercept((call, next) => {
      if (call.operation === 'Query' && call.input.TableName === 'weir-leads') reads += 1;
      return next(call);
    });
    await trigger(weir);

    expect([(await digests(weir)).length, reads]).toEqual([31, 1]);
  });
});

describe('the trigger', () => {
  it('runs one frequency, or all', async () => {
    const weir = await startWeir();
    for (const frequency of [0, 1, 2]) await subscribe(weir, { frequency });
    await publish(weir, 'first');
    await trigger(weir, 'semi-weekly');
    expect((await digests(weir)).map(({ subject }) => subject)).toEqual(['Your semi-weekly Weir digest']);

    await weir.post('/alert/trigger');
    expect(await digests(weir)).toHaveLength(3);
    expect((await weir.post('/alert/trigger?frequency=daily')).status).toBe(400);
  });

  it('admits an operator or a listed address, which no header can claim', async () => {
    const weir = await startWeir({ auth: true });
    expect((await weir.anonymous.post('/alert/trigger')).status).toBe(200);
    await changeSetting(weir, 'alert.trigger.allowlist', '10.0.0.1, 2001:db8::1');

    const headers = { 'x-forwarded-for': '10.0.0.1', 'x-real-ip': '10.0.0.1', forwarded: 'for=10.0.0.1' };
    const writer = await weir.withKey({ role: 'writer' });
    const limited = await weir.withKey({ role: 'admin', subjectPrefix: 'a' });
    for (const client of [weir.anonymous, writer, limited]) {
      const answer = await client.send({ method: 'POST', path: '/alert/trigger?frequency=daily', headers });
      expect(answer).toMatchObject({ status: 401, body: { status: 'error' } });
    }
    expect((await weir.post('/alert/trigger')).status).toBe(200);
  });

  it.each([
    ['::ffff:10.0.0.1', '10.0.0.1', true],
    ['10.0.0.1', '::ffff:a00:1', true],
    ['2001:DB8:0:0::1', '2001:db8::1', true],
    ['10.0.0.10', '10.0.0.1', false],
    ['::1', '127.0.0.1', false],
    ['test-invoke-source-ip', '127.0.0.1', false],
  ])('compares %s with %s', (address, listed, verdict) => {
    expect(isListed(address, [listed])).toBe(verdict);
  });
});
