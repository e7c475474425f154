/** How fast messages leave. A wait is noted instead of slept, so no real time counts. */
import { setImmediate } from 'node:timers/promises';
import { vi } from 'vitest';
import type { HttpChannel } from '../../../functions/delivery/channels/http-channel.ts';
import { Lines } from '../../../functions/delivery/courier/lines.ts';
import { RateLimiter } from '../../../functions/delivery/courier/rate-limiter.ts';
import { Pacer } from '../../../functions/delivery/mail/pacer.ts';
import { newMessage } from '../../../functions/delivery/outbox/new-message.ts';
import { notify, page, slackPost } from '../../delivery/support.ts';
import { pagerDutyReceiver, slackReceiver } from '../../support/receivers.ts';
import { range } from '../../support/schemas.ts';
import { startWeir } from '../../support/weir.ts';
import { addresses, names } from '../probe.ts';

const MAIL = { channel: 'mail', content: { subject: 'Lag', text: '.', html: '.' } } as const;

/** The real sender takes its turns from a pacer whose sleep only moves its clock. */
export async function mailsInASecond(count: number) {
  // Without the value that `weir local` gives it, the setting has its default.
  const weir = await startWeir({ settings: { 'mail.rate': undefined as never } });
  let now = 0;
  const pacer = new Pacer(
    () => now,
    async (ms) => (now += ms),
  );
  const turn = pacer.turn.bind(pacer);
  const startedAt: number[] = [];
  const spy = vi.spyOn(Pacer.prototype, 'turn').mockImplementation(async (perSecond) => {
    await turn(perSecond);
    if (perSecond > 0) startedAt.push(now);
  });
  await notify(weir, ...addresses(count).map((to) => ({ ...MAIL, to }))).finally(() => spy.mockRestore());
  return (await weir.mail()).length === count && startedAt.filter((time) => time < 1000).length === count;
}

/** Whether the real courier, on a frozen clock, is given no wait for any of the messages. */
async function goAtOnce(drafts: Parameters<typeof notify>[1][], settings = {}) {
  const weir = await startWeir({ settings });
  const limiter = new RateLimiter({ now: weir.local.host.now, elapsed: () => 0 });
  const reserve = limiter.reserve.bind(limiter);
  const waits: number[] = [];
  const spy = vi.spyOn(RateLimiter.prototype, 'reserve').mockImplementation((line, rate) => {
    waits.push(Math.round(reserve(line, rate)));
    return 0;
  });
  await notify(weir, ...drafts).finally(() => spy.mockRestore());
  return waits.filter((ms) => ms === 0).length === drafts.length;
}

export async function burstToSlack(count: number) {
  const { url } = await slackReceiver();
  return goAtOnce(names(count).map((title) => slackPost(url, title)));
}

export async function burstToPagerDuty(count: number) {
  const { settings } = await pagerDutyReceiver();
  return goAtOnce(
    names(count).map((key) => page('trigger', key)),
    settings,
  );
}

/** Once the burst is spent, each call is made as soon as its wait has passed on Weir's clock. */
export const callsInAMinute =
  ({ rate }: HttpChannel) =>
  (count: number) => {
    let now = 0;
    const limiter = new RateLimiter({ now: () => now, elapsed: () => 0 });
    for (const _call of range(rate!.burst + count)) now += limiter.reserve('line', rate!);
    return Math.round(now) <= 60_000;
  };

/** Each message has a destination of its own, and none answers until the calls are counted. */
export async function callsAtOnce(count: number) {
  let [calls, answer] = [0, () => {}];
  const answered = new Promise((resolve) => (answer = () => resolve({ result: 'sent' })));
  const switchboard = { channelOf: () => ({ callsAtOnce: 1 }), turn() {}, send: () => ((calls += 1), answered) };
  const lines = new Lines(switchboard as never, () => 0);
  for (const id of names(count)) lines.add(newMessage({ id, kind: 'test', channel: 'webhook', target: id }, {}, 0));
  await setImmediate();
  const underWay = calls;
  answer();
  await setImmediate();
  if (lines.takeFinished().length < count) throw new RangeError('A call that had to wait was never made');
  return underWay === count;
}
