import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chatterPayload, pagerDutyPayload, slackPayload } from '../../functions/delivery/channels/payloads.ts';
import { RateLimiter } from '../../functions/delivery/courier/rate-limiter.ts';
import { DESTINATION_SCHEMAS, showDestination } from '../../functions/delivery/index.ts';
import { ROUTING_KEY } from '../support/receivers.ts';
import { seeded } from '../support/seeds.ts';

const piece = fc.string({ unit: fc.constantFrom('<', '>', '&', '|', '😀', '\u0001', '\n', ' ', 'a'), maxLength: 8 });
const text = fc.tuple(piece, fc.constantFrom(1, 200, 20_000)).map(([each, times]) => each.repeat(times));
const notices = fc.record({
  title: text,
  lines: fc.array(text, { maxLength: 3 }),
  links: fc.array(fc.record({ label: text, url: text.map((path) => `https://weir.example/?${path}`) }), {
    maxLength: 3,
  }),
  severity: fc.constant('info' as const),
});
const holds = (check) => fc.assert(fc.property(notices, text, check), seeded(60));
const onWire = (payload: object) => JSON.parse(JSON.stringify(payload));
const HALF_A_CHARACTER = /\p{Surrogate}/u;

describe('any notice', () => {
  it('fits Slack, with no markup but its links', () =>
    holds((notice) => {
      const sent = onWire(slackPayload(notice)).text;
      expect(sent.length).toBeLessThanOrEqual(40_000);
      expect(sent).not.toMatch(HALF_A_CHARACTER);
      expect(sent.replaceAll(/<https:[^<>|]+\|[^<>]*>/g, '').replaceAll(/&(amp|lt|gt);/g, '')).not.toMatch(/[<>&]/);
    }));

  it('fits Chatter, and keeps a link', () =>
    holds((notice) => {
      const links = [{ label: 'Chart', url: 'https://weir.example/chart' }, ...notice.links];
      const sent = onWire(chatterPayload('g', { ...notice, links })).body.messageSegments[0].text;
      expect(sent.length).toBeLessThanOrEqual(10_000);
      expect(sent).not.toMatch(HALF_A_CHARACTER);
      expect(sent).toContain('\nChart: https://weir.example/chart');
    }));

  it('fits PagerDuty, under the key that resolves it', () =>
    holds((notice, dedupKey) => {
      const [trigger, resolve] = ['trigger', 'resolve'].map((action) =>
        onWire(pagerDutyPayload({ ...notice, action, dedupKey }, 0)),
      );
      expect(Buffer.byteLength(JSON.stringify(trigger))).toBeLessThan(500_000);
      expect(trigger.payload.summary).toMatch(/^\S[^]{0,1023}$/);
      expect(trigger.dedup_key).toMatch(/^[^]{1,255}$/);
      expect(resolve.dedup_key).toBe(trigger.dedup_key);
    }));
});

describe('a destination', () => {
  it.each([
    ['mail', 'ops@example.com', 'ops', 'ops@example.com'],
    ['slack', 'https://hooks.slack.com/services/T/B/x', 'ftp://a.example/', 'https://hooks.slack.com/[hidden]'],
    ['webhook', 'https://me:pw@a.example:8443/x?k=1#f', '[hidden]', 'https://a.example:8443/[hidden]'],
    ['pagerduty', ROUTING_KEY, ROUTING_KEY.slice(1), '[hidden]'],
    ['chatter', '0F90000001', '0F9000001', '0F90000001'],
  ] as const)('on %s is checked, and shown without its secret', (channel, good, bad, shown) => {
    expect([good, bad].map((to) => DESTINATION_SCHEMAS[channel].safeParse(to).success)).toEqual([true, false]);
    expect(showDestination({ channel, to: good })).toBe(shown);
  });

  it('gets a burst and then its rate, by either clock', () => {
    const clocks = { real: 0, weir: 0 };
    const limiter = new RateLimiter({ elapsed: () => clocks.real, now: () => clocks.weir });
    const waits = (line: string) => [1, 2, 3, 4].map(() => limiter.reserve(line, { perSecond: 1, burst: 2 }));
    expect([waits('a'), waits('b')]).toEqual([
      [0, 0, 1000, 2000],
      [0, 0, 1000, 2000],
    ]);
    Object.assign(clocks, { real: 3000, weir: 3000 });
    limiter.forgetIdle();
    expect(waits('a')).toEqual([0, 1000, 2000, 3000]);
    clocks.weir += 60_000;
    expect(waits('a')).toEqual([0, 0, 1000, 2000]);
  });
});
