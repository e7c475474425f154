import { randomBytes } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { countFailures } from '../../functions/delivery/index.ts';
import { isMail, refusing } from '../digests/support.ts';
import { pagerDutyReceiver, slackReceiver, webhookReceiver } from '../support/receivers.ts';
import { startWeir } from '../support/weir.ts';
import { delivery, enqueue, hook, itemsOf, notify, page, range, runtimeOf, slackPost } from './support.ts';

const numbersOf = (receiver) => receiver.bodies().map(({ n }) => n);
const sorted = (numbers: number[]) => numbers.toSorted((a, b) => a - b);

it('repeats nothing while DynamoDB refuses the record, and records it all afterwards', async () => {
  const [first, receiver] = [await startWeir(), await webhookReceiver()];
  const refusal = refusing(({ operation }, name) => operation === 'TransactWriteItems' && name.startsWith('outbox-'));
  const mail = { channel: 'mail', to: 'ada@example.com', content: { subject: 'Lag', text: '', html: '' } } as const;
  first.intercept(refusal);
  const ids = await notify(first, mail, hook(receiver.url, 1), hook(receiver.url, 2));
  await first.advance('2m', '1m');
  const weir = await first.restart({ intercept: (name, next) => (call) => refusal(call, next, name) });
  await weir.advance('1m');
  expect(await delivery(weir, ids[0])).toMatchObject({ state: 'waiting' });

  const mended = await weir.restart();
  for (const id of ids) expect(await delivery(mended, id)).toMatchObject({ state: 'sent' });
  expect([(await mended.mail()).length, sorted(numbersOf(receiver))]).toEqual([1, [1, 2]]);
});

describe('a thread', () => {
  it('keeps a resolve behind its trigger across retries and a restart, and holds up no other', async () => {
    const pagerDuty = await pagerDutyReceiver();
    const first = await startWeir({ settings: pagerDuty.settings });
    pagerDuty.fail(({ body }) => (body.dedup_key === 'lag' && body.payload ? { status: 500 } : undefined));
    await notify(first, page('trigger'));
    const weir = await first.restart();
    const [resolve] = await notify(weir, page('resolve'), page('trigger'), page('trigger', 'disk'));
    await weir.advance('2m', '1m');
    expect([...pagerDuty.open]).toEqual(['disk']);
    expect(await delivery(weir, resolve)).toMatchObject({ state: 'waiting', attemptCount: 0 });

    pagerDuty.fail(undefined);
    await weir.advance('2m');
    expect(
      pagerDuty
        .bodies()
        .slice(1)
        .map(({ event_action }) => event_action),
    ).toEqual(['trigger', 'resolve', 'trigger']);
    expect((await itemsOf(weir, 'outbox')).filter(({ pk }) => /^(thread|waiting)#/.test(pk!.S!))).toEqual([]);
  });

  it('keeps mail in order too', async () => {
    const weir = await startWeir();
    const mail = (subject: string) =>
      ({ channel: 'mail', to: 'ops@example.com', thread: 't', content: { subject, text: '.', html: '.' } }) as const;
    weir.intercept(refusing(isMail));
    await notify(weir, mail('alarm'));
    weir.intercept(undefined);
    await notify(weir, mail('all-clear'));
    expect(await weir.mail()).toEqual([]);

    await weir.advance('1m');
    expect((await weir.mail()).map(({ subject }) => subject)).toEqual(['alarm', 'all-clear']);
  });

  it('delivers everything in order while the receiver and DynamoDB fail', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    let [requests, calls] = [0, 0];
    receiver.fail(() => ((requests += 1) % 5 === 0 ? { status: 503 } : undefined));
    weir.intercept(async (call, next, name) => {
      if (name !== 'outbox-courier' || (calls += 1) % 40 > 4) return next(call);
      if (calls % 2 === 0) await next(call);
      return refusing(() => true)(call, next, name);
    });
    for (const round of range(6)) {
      await notify(weir, ...range(6).map((i) => hook(receiver.url, round * 6 + i, `${i % 3}`)));
      await weir.advance('1m');
    }
    weir.intercept(undefined);
    receiver.fail(undefined);
    await weir.advance('1h');

    for (const thread of range(3)) {
      const arrived = numbersOf(receiver).filter((n) => n % 3 === thread);
      expect(arrived).toEqual(sorted(arrived));
    }
    expect(new Set(numbersOf(receiver))).toEqual(new Set(range(36)));
    expect(await itemsOf(weir, 'vault')).toEqual([]);
  });
});

describe('the courier', () => {
  it('serves others, and newcomers, while a destination with a backlog does not answer', async () => {
    const [weir, stuck, slack] = await Promise.all([startWeir(), webhookReceiver(), slackReceiver()]);
    let answer = () => {};
    const answered = new Promise<undefined>((resolve) => (answer = () => resolve(undefined)));
    stuck.fail(({ path }) => (path === '/free' ? undefined : answered));
    await enqueue(
      weir,
      range(160).map((n) => hook(stuck.url, n)),
    );
    await vi.waitUntil(() => stuck.requests.length > 0, 30_000);

    await enqueue(weir, [hook(`${stuck.origin}/free`, 160), slackPost(slack.url, 'new')]);
    await vi.waitUntil(() => stuck.accepted.length > 0 && slack.accepted.length > 0, 30_000);
    expect([numbersOf(stuck), stuck.requests.length]).toEqual([[160], 5]);

    answer();
    await weir.settle();
    expect(sorted(numbersOf(stuck))).toEqual(range(161));
  });

  it('sends each message once, however many invocations there are', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    await enqueue(
      weir,
      range(120).map((n) => hook(`${receiver.origin}/${n}`, n, 't')),
    );
    await Promise.all(range(3).map(() => weir.local.invoke('outbox-courier', { schedule: 'minute' })));
    await weir.advance('2m');

    expect(sorted(numbersOf(receiver))).toEqual(range(120));
  });

  it('sends again what a dead courier could not record', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    weir.intercept(refusing((_call, name) => name === 'outbox-courier' && receiver.requests.length > 0));
    const [id] = await notify(weir, hook(receiver.url));
    const restarted = await weir.restart();
    expect((await delivery(restarted, id)).state).toBe('waiting');

    await restarted.advance('1m');
    expect(receiver.accepted.map(({ headers }) => headers['webhook-id'])).toEqual([id, id]);
    expect((await delivery(restarted, id)).state).toBe('sent');
  });

  it('retries at growing gaps for two weeks, and keeps the secret for a month more', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    receiver.fail(() => ({ status: 500 }));
    const [id] = await notify(weir, hook(receiver.url));
    await weir.advance('8m', '1m');
    expect((await delivery(weir, id)).attempts.map(({ at }) => new Date(at).getUTCMinutes())).toEqual([0, 1, 2, 4, 8]);
    await weir.advance('13d');
    expect(await countFailures(runtimeOf(weir))).toEqual({ failed: 0, failedAttempts: 6 });
    await weir.advance('1d');
    expect(await countFailures(runtimeOf(weir))).toEqual({ failed: 1, failedAttempts: 7 });

    await weir.advance('29d');
    expect(await itemsOf(weir, 'vault')).toHaveLength(1);
    await weir.advance('1d');
    expect(await itemsOf(weir, 'vault')).toEqual([]);
    expect([(await delivery(weir, id)).error_code, receiver.requests.length]).toEqual([404, 7]);
  });

  it('sends a message that waited through a rotation of the encoder secret', async () => {
    const [first, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    receiver.fail(() => ({ status: 500 }));
    await notify(first, hook(receiver.url));
    receiver.fail(undefined);
    const rotating = await first.restart({ settings: { 'password.encoder.secret': 'new' } });
    const weir = await rotating.restart({
      settings: { 'password.encoder.secret': 'new', 'password.encoder.old.secret': 'gone' },
    });
    await weir.advance('1m');

    expect(numbersOf(receiver)).toEqual([1]);
  });

  it('fails a message that is too large, and moves many large ones', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    const noise = (kilobytes: number) => randomBytes(kilobytes * 1024).toString('base64');
    const [tooLarge] = await notify(weir, hook(receiver.url, noise(400)));
    expect(await delivery(weir, tooLarge)).toMatchObject({
      state: 'failed',
      attempts: [{ failure: { code: 'TooLarge' } }],
    });

    receiver.fail(() => ({ status: 500 }));
    for (const n of range(13)) await enqueue(weir, [hook(`${receiver.origin}/${n}`, noise(330))]);
    await weir.settle();
    await weir.advance('1m');
    expect(await countFailures(runtimeOf(weir))).toEqual({ failed: 1, failedAttempts: 27 });
  });
});
