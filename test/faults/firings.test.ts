import { expect, it } from 'vitest';
import type { Mail } from '../../local/data/mailbox.ts';
import { ACTION, createAlert, createPair, MINUTE, minute, ok, seriesOf, TOPIC_TRIGGER } from '../monitors/support.ts';
import { pagerDutyReceiver, type Received, ROUTING_KEY, webhookReceiver } from '../support/receivers.ts';
import { seeds } from '../support/seeds.ts';
import { Random } from './random.ts';
import { Storm } from './storm.ts';

const MINUTES_OF_FAULTS = 14;
const NAMES = ['orders0', 'orders1', 'orders2'];
/** A point is its minute, plus this if it is bad. So a firing's value says which minute it is of. */
const BAD = 1000;
const THRESHOLD = 500;

/** By minute, from 1: the names whose series were over the threshold. */
type Timeline = Map<number, string[]>;
/** What a message tells of one series: the value that fired, or that it is well again. */
type News = [name: string, told: number | 'cleared'];

/** The model: every bad minute that is looked at fires, and the first good one after it clears. */
function newsOf(timeline: Timeline, minutes: number[]): News[] {
  return minutes.flatMap((at, i) =>
    NAMES.flatMap((name): News[] => {
      if (timeline.get(at)!.includes(name)) return [[name, BAD + at]];
      return timeline.get(minutes[i - 1]!)?.includes(name) ? [[name, 'cleared']] : [];
    }),
  );
}

const byName = (news: News[]) => NAMES.map((name) => news.filter(([of]) => of === name).map(([, told]) => told));
const toldBy = (value: unknown) => (Number(value) > THRESHOLD ? Number(value) : 'cleared');
const nameIn = (text: string) => /orders\d/.exec(text)![0];
/** At least once allows repeats. The first arrival of each counts. */
const distinct = <Item>(items: Item[], identify: (item: Item) => unknown) =>
  items.filter((item, i) => items.findIndex((other) => identify(other) === identify(item)) === i);

async function start(seed: number) {
  const [webhook, pager] = [await webhookReceiver(), await pagerDutyReceiver()];
  const storm = await Storm.start(seed, { ...pager.settings, 'alert.vanished.after.minutes': '1000' });
  const random = new Random('receivers', seed);

  async function rage(seriesAt: (name: string, values: Record<number, number>) => object) {
    const timeline: Timeline = new Map();
    async function live(at: number, bad: string[], run: (work: () => Promise<unknown>) => Promise<unknown>) {
      timeline.set(at, bad);
      const series = NAMES.map((name) => seriesAt(name, { [at]: at + (bad.includes(name) ? BAD : 0) }));
      await run(() => ok(storm.insist((weir) => weir.post('/collection/metrics', series))));
      await run(() => storm.weir.advance('1m'));
    }
    for (const receiver of [webhook, pager]) {
      receiver.fail((request) => {
        const fate = random.oneOf({ refused: 0.15, dropped: 0.1, replyLost: 0.05 });
        if (fate === 'replyLost' && receiver === webhook) receiver.accepted.push(request);
        return fate === 'refused' ? { status: 503 } : fate && 'drop';
      });
    }
    for (let at = 1; at <= MINUTES_OF_FAULTS; at += 1) {
      await live(
        at,
        NAMES.filter(() => storm.random.chance(0.5)),
        (work) => storm.during(work),
      );
    }
    for (const receiver of [webhook, pager]) receiver.fail(undefined);
    await expectRecordsTrue();
    await live(MINUTES_OF_FAULTS + 1, [], (work) => work());
    await storm.drain();
    return timeline;
  }

  const posts = () => distinct(webhook.accepted, ({ headers }) => headers['webhook-id']);
  const mails = async () => distinct(await storm.weir.mail(), ({ text }) => text);

  async function expectRecordsTrue() {
    const mailed = (await mails()).length;
    const sent: { id: string; channel: string }[] = await ok(
      storm.weir.get('/weir/v1/deliveries?state=sent&limit=200'),
    );
    const idsOn = (name: string) => sent.filter(({ channel }) => channel === name).map(({ id }) => id);
    const posted = posts().map(({ headers }) => headers['webhook-id']);
    expect(posted, 'the posts recorded as sent').toEqual(expect.arrayContaining(idsOn('webhook')));
    expect(mailed, 'the mail recorded as sent').toBeGreaterThanOrEqual(idsOn('mail').length);
  }

  async function expectTold(expected: News[], inMail: (mail: Mail) => News[], inPost: (post: Received) => News[]) {
    expect(byName(posts().flatMap(inPost)), 'the news by webhook').toEqual(byName(expected));
    expect(byName((await mails()).flatMap(inMail)), 'the news by mail').toEqual(byName(expected));
    expect([pager.accepted.length > 0, [...pager.open]], 'the incidents left open').toEqual([true, []]);
  }

  return { storm, webhook, rage, expectTold };
}

it.each(seeds(2))("delivers a metric alert's firings and clears, in order (seed %i)", async (seed) => {
  const { storm, webhook, rage, expectTold } = await start(seed);
  const { id, path, triggerId } = await createAlert(storm.weir, { trigger: { threshold: THRESHOLD } });
  for (const [name, to] of Object.entries({ callback: webhook.url, pagerduty: ROUTING_KEY })) {
    const notification = { name, notifierName: name, subscriptions: [to], triggersIds: [triggerId] };
    await ok(storm.weir.post(`${path}/notifications`, notification));
  }

  const timeline = await rage((host, values) => seriesOf('shop:cpu', { host }, values));

  // An evaluation that fails is made a minute later, of the data as it is then. History says which were made.
  const history: { creationTime: number }[] = await ok(storm.weir.get(`/history/job/${id}?limit=100&status=SUCCESS`));
  const evaluated = [...timeline.keys()].filter((at) =>
    history.some(({ creationTime }) => creationTime === minute(at)),
  );
  expect(evaluated.at(-1), 'the last evaluation').toBe(timeline.size);
  await expectTold(
    newsOf(timeline, evaluated),
    ({ text }) => [[nameIn(text), toldBy(/^Value: (\d+)/m.exec(text)?.[1])]],
    ({ body: { trigger } }) => [[nameIn(trigger.triggeredMetric), toldBy(trigger.triggeredValue)]],
  );
  expect(storm.hasMetFaults).toBe(true);
});

it.each(seeds(2))("delivers a Kafka trigger's firings and clears, in order (seed %i)", async (seed) => {
  const { storm, webhook, rage, expectTold } = await start(seed);
  const rate = { maxSendRate: 2, intervalMs: MINUTE };
  const email = { address: 'ops@example.com', subject: 'Kafka' };
  const { trigger } = await createPair(storm.weir, { ...TOPIC_TRIGGER, longValue: THRESHOLD }, { ...rate, email });
  for (const channel of [{ webhook: { url: webhook.url } }, { pagerduty: { integrationKey: ROUTING_KEY } }]) {
    await ok(storm.weir.post('/2.0/alerts/actions', { ...ACTION, ...rate, triggerGuid: [trigger.guid], ...channel }));
  }

  const timeline = await rage((topic, values) => seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic }, values));

  await expectTold(
    newsOf(timeline, [...timeline.keys()]),
    // A mail of held events groups them by kind, and each line has its time.
    ({ text }) =>
      [...text.matchAll(/^\* topic (\w+) .*?: (\d+) at /gm)]
        .sort((a, b) => (Number(a[2]) % BAD) - (Number(b[2]) % BAD))
        .map(([, name, value]) => [name!, toldBy(value)]),
    ({ body }) => body.events.map(({ componentId, value }) => [componentId, toldBy(value)]),
  );
  expect(storm.hasMetFaults).toBe(true);
});
