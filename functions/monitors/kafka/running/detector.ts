import { isDeepStrictEqual } from 'node:util';
import { type Arrival, identityOf, type Tags } from '../../../metrics/index.ts';
import { inChunks } from '../../../platform/async.ts';
import { groupBy } from '../../../platform/collections.ts';
import { untilUncontended } from '../../../platform/contention.ts';
import { transact, type Write } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { MINUTE_MS, timeOrderedId } from '../../../platform/time.ts';
import { findBreach } from '../../engine/condition.ts';
import { isSilenced } from '../../engine/silence.ts';
import {
  EMPTY_WATCH,
  expire,
  nextDeadline,
  observe,
  type Reading,
  release,
  ripeIn,
  type Rules,
  type WatchEvent,
  type WatchTurn,
} from '../../engine/watch.ts';
import type { Errands } from '../../store/errands.ts';
import { digestOf } from '../../store/hashes.ts';
import { leadOf } from '../announcement.ts';
import {
  conditionOf,
  digestOfTarget,
  isActive,
  type KafkaEvent,
  type KafkaTrigger,
  selects,
  seriesNameOf,
  summaryOf,
} from '../model.ts';
import {
  type StateStore,
  type Stored,
  toWakeActionsOf,
  type TriggerState,
  triggerStates,
  watchOf,
} from '../state-store.ts';
import { FiredWindows } from './fired-windows.ts';
import { Inbox } from './inbox.ts';
import type { Round } from './round.ts';

const WINDOW_MS = MINUTE_MS;
/** With a write for each action, these keep a step within one transaction. */
const WINDOWS_PER_STEP = 40;
const READINGS_PER_STEP = 100;
/** Each of a trigger's actions gets a copy of a step's tags, and a transaction holds 4 MB. */
const TAG_BYTES_PER_STEP = 50_000;

/** Checks triggers against data and against the clock, and hands their events to their actions. */
export class Detector {
  readonly #runtime: Runtime;
  readonly #round: Round;
  readonly #errands: Errands;
  readonly #states: StateStore<TriggerState>;
  readonly #inbox: Inbox;

  constructor(runtime: Runtime, round: Round, errands: Errands) {
    this.#runtime = runtime;
    this.#round = round;
    this.#errands = errands;
    this.#states = triggerStates(runtime);
    this.#inbox = new Inbox(runtime);
  }

  /** Safe to repeat with the same data. */
  async observe(trigger: KafkaTrigger, arrivals: readonly Arrival[]): Promise<void> {
    const { now, setup, settings } = this.#round;
    if (!isActive(trigger, settings)) return;
    const rules = this.#rulesOf(trigger);
    const heeded = arrivals.filter(
      ({ tags, arrivedAt }) => arrivedAt >= setup.resumedAt && selects(trigger.target, tags),
    );

    for (const readings of stepsOf(heeded.flatMap(readingsOf))) {
      await untilUncontended(async () => {
        const stored = await this.#states.get(trigger.guid);
        const before = watchOf(stored, trigger);
        const fired = new FiredWindows(this.#runtime, trigger.guid);
        await fired.load(readings.filter(({ points }) => findBreach(rules.condition, points)));
        const turn = observe(before, readings, rules, fired.has, now);
        if (turn.events.length === 0 && isDeepStrictEqual({ ...before, ...turn.watch }, before)) return;
        await this.#commit(trigger, stored, turn, fired);
      });
    }
  }

  /** Answers the trigger's entry in the agenda. If it leaves work undone, it leaves an entry that is due. */
  wake(guid: string, entryAt: number): Promise<void> {
    const { now, setup, settings } = this.#round;
    const trigger = setup.triggers.find((each) => each.guid === guid);

    return untilUncontended(async () => {
      const stored = await this.#states.get(guid);
      if (!trigger) return transact(this.#runtime, this.#states.toForget(stored, entryAt));
      if (!isActive(trigger, settings)) {
        // A change of mode is no edit, so nothing else wakes the actions.
        const emptied = this.#states.toSave(stored, { ...stored.state, ...EMPTY_WATCH }, undefined, entryAt);
        return transact(this.#runtime, [...emptied, ...toWakeActionsOf(this.#runtime, guid, setup.actions)]);
      }
      const rules = this.#rulesOf(trigger);
      const before = watchOf(stored, trigger);
      const allRipe = ripeIn(before, rules, now);
      const ripe = allRipe.slice(0, countPerStep(allRipe, WINDOWS_PER_STEP));
      const fired = new FiredWindows(this.#runtime, guid);
      await fired.load(ripe);
      const turn =
        ripe.length > 0
          ? release(before, ripe, rules, fired.has)
          : expire(before, rules, now, countPerStep(before.problems, READINGS_PER_STEP));
      return this.#commit(trigger, stored, turn, fired, entryAt);
    });
  }

  #rulesOf(trigger: KafkaTrigger): Rules {
    const { settings, setup } = this.#round;
    return {
      condition: conditionOf(summaryOf(trigger)),
      bufferMs: trigger.target.component === 'group' ? trigger.lagMs : 0,
      vanishMs: settings['alert.vanished.after.minutes'] * MINUTE_MS,
      resumedAt: setup.resumedAt,
    };
  }

  async #commit(
    trigger: KafkaTrigger,
    stored: Stored<TriggerState>,
    { watch, events }: WatchTurn,
    fired: FiredWindows,
    answering?: number,
  ): Promise<void> {
    const deadline = nextDeadline(watch, this.#rulesOf(trigger));
    // Each arrival puts the deadline off, and an early entry costs less than moving it every time.
    const wakeAt = answering === undefined && deadline ? Math.min(deadline, stored.wakeAt ?? deadline) : deadline;
    const openings = events.filter(({ opens }) => opens);
    const leads = openings.map((event) => leadOf(this.#eventOf(trigger, event), this.#round));
    await transact(this.#runtime, [
      ...this.#states.toSave(stored, { ...watchOf(stored, trigger), ...watch }, wakeAt, answering),
      ...fired.toRecord(events),
      ...this.#toHandOver(trigger, events),
      ...this.#errands.toAdd({ leads, annotations: [] }),
    ]);
  }

  #toHandOver(trigger: KafkaTrigger, events: readonly WatchEvent[]): Write[] {
    const { now, setup, silences } = this.#round;
    const heard = events
      .filter(({ kind, tags }) => kind !== 'fired' || !isSilenced(silences, { triggerGuid: trigger.guid }, tags, now))
      .map((event) => this.#eventOf(trigger, event));
    return setup.actions
      .filter(({ triggerGuid }) => triggerGuid.includes(trigger.guid))
      .flatMap(({ guid, enabled }) => this.#inbox.toSend(guid, enabled ? heard : heard.filter(isRecovery)));
  }

  #eventOf(trigger: KafkaTrigger, { kind, key, tags, window, value }: WatchEvent): KafkaEvent {
    // Real time, so that events keep their order under a frozen clock, even across a restart.
    const id = timeOrderedId(Date.now());
    const problem = `weir-${digestOf(trigger.guid, key)}`;
    const source = { triggerGuid: trigger.guid, trigger: summaryOf(trigger), target: digestOfTarget(trigger.target) };
    return { id, kind, problem, ...source, tags, window, value };
  }
}

/** A disabled action still learns of these, so that it forgets the problem. */
const isRecovery = ({ kind }: KafkaEvent): boolean => kind === 'recovered';

/** The arrivals of each trigger's metric, for the triggers that have any. */
export function arrivalsByTrigger(
  triggers: readonly KafkaTrigger[],
  arrivals: readonly Arrival[],
): [KafkaTrigger, Arrival[]][] {
  const byMetric = groupBy(arrivals, ({ scope, metric }) => identityOf({ scope, metric, tags: {} }));
  return triggers.flatMap((trigger) => {
    const found = byMetric.get(identityOf(seriesNameOf(trigger.target, {})));
    return found ? [[trigger, found]] : [];
  });
}

function readingsOf(arrival: Arrival): Reading[] {
  const { tags, points, arrivedAt } = arrival;
  const key = digestOf(identityOf(arrival));
  const windows = groupBy(points, ({ time }) => time - (time % WINDOW_MS));
  return [...windows].map(([window, inWindow]) => ({ key, tags, window, points: inWindow, arrivedAt }));
}

function stepsOf(readings: readonly Reading[]): Reading[][] {
  const byWindow = [...groupBy(readings, ({ window }) => window)].sort(([a], [b]) => a - b);
  return inChunks(byWindow, WINDOWS_PER_STEP).flatMap((windows) => {
    const inWindows = windows.flatMap(([, each]) => each);
    return inChunks(inWindows, countPerStep(inWindows, READINGS_PER_STEP));
  });
}

/** `most`, unless some of the components have unusually long tags. */
function countPerStep(components: readonly { readonly tags: Tags }[], most: number): number {
  const largest = components.reduce((bytes, { tags }) => Math.max(bytes, Buffer.byteLength(JSON.stringify(tags))), 1);
  return Math.max(1, Math.min(most, Math.floor(TAG_BYTES_PER_STEP / largest)));
}
