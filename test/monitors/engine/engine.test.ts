import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findBreach, findGap } from '../../../functions/monitors/engine/condition.ts';
import { advanceEpisode, type Episode } from '../../../functions/monitors/engine/episode.ts';
import {
  EMPTY_THROTTLE,
  hold,
  type Occurrence,
  takeRun,
  type Throttle,
} from '../../../functions/monitors/engine/throttle.ts';
import { EMPTY_WATCH, observe } from '../../../functions/monitors/engine/watch.ts';
import { seeded } from '../../support/seeds.ts';

const SEEDED = seeded(200);
const ABOVE_TEN = { type: 'GREATER_THAN', threshold: 10 } as const;
const pointsOf = (text: string) =>
  text.split(' ').flatMap((value, time) => (value === '-' ? [] : [{ time, value: Number(value) }]));
const steps = <Step>(step: fc.Arbitrary<Step>) => fc.array(step, { maxLength: 60, size: 'max' });

test.each([
  ['5 12 13 14 6', 2, { time: 3, value: 14 }],
  ['5 12 13 14 6', 3, undefined],
  ['12 13 14 5 20', 2, { time: 2, value: 14 }],
  ['12 13 14 5 20', 0, { time: 4, value: 20 }],
  ['12 - - - 12', 4, { time: 4, value: 12 }],
  ['- - - - 99', 0.001, undefined],
])('in %s with inertia %d, the breach is %j', (values, inertia, breach) => {
  expect(findBreach(ABOVE_TEN, pointsOf(values), inertia)).toEqual(breach);
});

test.each([
  ['- - - 1 2 - - -', 3],
  ['1 2 - - 3 - - -', 4],
  ['1 2 - - 3 - - 4', 1],
  ['1 - 2 - 3 - 4 -', undefined],
  ['- - - - 1 - - -', undefined],
])('in %s, the point beside a gap over 2 is at %s', (values, time) => {
  expect(findGap(pointsOf(values), { start: 0, end: 7 }, 2)?.time).toBe(time);
});

test('an episode fires exactly when its cooldown allows, and tells an end exactly to those who were told', () => {
  const step = fc.record({
    finding: fc.constantFrom({ time: 0, value: 1 }, 'healthy', 'absent'),
    silenced: fc.boolean(),
  });
  fc.assert(
    fc.property(steps(step), fc.nat(6), (timeline, cooldownMs) => {
      let [episode, firedAt, told]: [Episode | undefined, number, boolean] = [undefined, -Infinity, false];
      for (const [now, { finding, silenced }] of timeline.entries()) {
        const turn = advanceEpisode(episode, finding, { now, cooldownMs, silenced });
        const fires = typeof finding === 'object' && !silenced && now > firedAt + cooldownMs;
        const vanishes = finding === 'absent' && told && timeline[now - 1].finding !== 'absent';
        expect(turn.event).toBe(
          fires ? 'fired' : vanishes ? 'vanished' : finding === 'healthy' && told ? 'recovered' : undefined,
        );
        if (fires) firedAt = now;
        told = fires || (told && finding !== 'healthy');
        episode = turn.episode;
      }
    }),
    SEEDED,
  );
});

test('a throttle keeps its rate, accounts for every firing, and resolves every incident that it opens', () => {
  const problems = ['a', 'b', 'c'];
  const step = fc.record({
    kind: fc.constantFrom('fired', 'recovered', 'vanished'),
    problem: fc.constantFrom(...problems),
    wait: fc.nat(4),
  });
  fc.assert(
    fc.property(
      steps(step),
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 4 }),
      (timeline, maxSendRate, capacity) => {
        const endings = problems.map((problem) => ({ kind: 'recovered' as const, problem, wait: 10 }));
        const [sends, open] = [[] as number[], new Set<string>()];
        let [state, now, accounted]: [Throttle<Occurrence>, number, number] = [EMPTY_THROTTLE, 0, 0];
        for (const { wait, ...event } of [...timeline, ...endings]) {
          now += wait;
          state = hold(state, event, capacity);
          const next = takeRun(state, { maxSendRate, intervalMs: 10 }, now);
          expect(next !== undefined).toBe(
            state.held.length > 0 && sends.filter((time) => time > now - 10).length < maxSendRate,
          );
          if (!next) continue;
          sends.push(now);
          accounted += next.run.overflow + next.run.events.filter(({ kind }) => kind === 'fired').length;
          if (next.run.incident) open.add(next.run.incident);
          for (const incident of next.run.resolved) open.delete(incident);
          state = next.state;
        }
        expect([accounted, open.size, state.told]).toEqual([
          timeline.filter(({ kind }) => kind === 'fired').length,
          0,
          [],
        ]);
      },
    ),
    SEEDED,
  );
});

test('a watch fires once for each bad window, in whatever order and however often data comes', () => {
  const rules = { condition: ABOVE_TEN, bufferMs: 0, vanishMs: 1000, resumedAt: 0 };
  const step = fc.record({ key: fc.constantFrom('a', 'b'), window: fc.nat(5), value: fc.constantFrom(1, 20) });
  fc.assert(
    fc.property(steps(step), (pushes) => {
      const fired: string[] = [];
      const hasFired = ({ key, window }) => fired.includes(`${key}${window}`);
      let watch = EMPTY_WATCH;
      for (const [arrivedAt, { key, window, value }] of pushes.entries()) {
        const readings = [{ key, tags: {}, window, points: [{ time: window, value }], arrivedAt }];
        const turn = observe(watch, readings, rules, hasFired, arrivedAt);
        fired.push(...turn.events.flatMap(({ kind }) => (kind === 'fired' ? `${key}${window}` : [])));
        watch = turn.watch;
        expect(observe(watch, readings, rules, hasFired, arrivedAt)).toEqual({ watch, events: [] });
      }
      expect(fired).toEqual([
        ...new Set(pushes.flatMap(({ key, window, value }) => (value > 10 ? `${key}${window}` : []))),
      ]);
    }),
    SEEDED,
  );
});
