import { type Notification, Outbox, WRITES_PER_NOTIFICATION } from '../../../delivery/index.ts';
import { untilUncontended } from '../../../platform/contention.ts';
import { MAX_TRANSACTION_WRITES, transact, type Write } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { isEnding } from '../../engine/condition.ts';
import { closeUnwatched, hold, nextRunTime, type Run, takeRun } from '../../engine/throttle.ts';
import { notificationsOf } from '../../messages/bulletin.ts';
import { reveal } from '../../messages/destination.ts';
import { RecentChanges } from '../../messages/recent-changes.ts';
import { bulletinOf } from '../announcement.ts';
import { History } from '../history.ts';
import { type Action, digestOfTarget, isActive, type KafkaEvent, secretNameOf } from '../model.ts';
import { type ActionState, actionStates, type StateStore } from '../state-store.ts';
import { Inbox } from './inbox.ts';
import { resolveIncidents } from './incidents.ts';
import type { Round } from './round.ts';

/** The rest are for the action's state and its parcel. */
const WRITES_FOR_RUNS = MAX_TRANSACTION_WRITES - 5;

interface Step {
  readonly state: ActionState;
  readonly runs: readonly Run<KafkaEvent>[];
  /** The events that one transaction has no room for. */
  readonly left: readonly KafkaEvent[];
}

/** Sends an action's events as its rate allows, and holds the rest. */
export class ActionRunner {
  readonly #runtime: Runtime;
  readonly #round: Round;
  readonly #states: StateStore<ActionState>;
  readonly #inbox: Inbox;
  readonly #changes: RecentChanges;

  constructor(runtime: Runtime, round: Round) {
    this.#runtime = runtime;
    this.#round = round;
    this.#states = actionStates(runtime);
    this.#inbox = new Inbox(runtime);
    this.#changes = new RecentChanges(runtime);
  }

  /** Takes in every event of a parcel, unless another has done so. */
  async receive(guid: string, parcelId: string, hasTime: () => boolean): Promise<void> {
    while (hasTime() && (await untilUncontended(() => this.#advance(guid, { parcelId }))));
  }

  /** Answers the action's entry in the agenda. */
  async wake(guid: string, entryAt: number): Promise<void> {
    await untilUncontended(() => this.#advance(guid, { entryAt }));
  }

  /** Gives whether the parcel has events left. */
  async #advance(guid: string, { parcelId, entryAt }: { parcelId?: string; entryAt?: number }): Promise<boolean> {
    const action = this.#round.setup.actions.find((each) => each.guid === guid);
    if (action?.enabled === false) await resolveIncidents(this.#runtime, action);
    const stored = await this.#states.get(guid);
    const events = parcelId === undefined ? [] : await this.#inbox.get(parcelId);
    if (!events) return false;
    const toLeave = (left: readonly KafkaEvent[]): Write[] => (parcelId ? [this.#inbox.toLeave(parcelId, left)] : []);

    if (!action) {
      await transact(this.#runtime, [...this.#states.toForget(stored, entryAt), ...toLeave([])]);
      return false;
    }
    const before = this.#withClosings(action, stored.state);
    const step = this.#maySend(action) ? this.#plan(action, before, events) : muted(before, events);
    const { runs, left } = step;
    // Again, since a parcel may be older than the edit that ended its problems.
    const state = this.#withClosings(action, step.state);
    await transact(this.#runtime, [
      ...this.#states.toSave(stored, state, nextRunTime(state, action), entryAt),
      ...toLeave(left),
      ...(await this.#toSend(action, runs)),
    ]);
    return left.length > 0;
  }

  /** A problem is closed once its trigger is deleted, turned off, unlinked or aimed at something else. */
  #withClosings(action: Action, state: ActionState): ActionState {
    const { setup, settings } = this.#round;
    const linked = new Set(action.triggerGuid);
    const targets = new Map(
      setup.triggers
        .filter((trigger) => linked.has(trigger.guid) && isActive(trigger, settings))
        .map(({ guid, target }) => [guid, digestOfTarget(target)]),
    );
    return closeUnwatched(state, ({ triggerGuid, target }) => targets.get(triggerGuid) === target);
  }

  #maySend({ enabled, destination }: Action): boolean {
    return enabled && (destination.channel !== 'mail' || this.#round.settings['confluent.controlcenter.mail.enabled']);
  }

  /** Each event that the rate admits has a run of its own, which takes along whatever was held. */
  #plan(action: Action, before: ActionState, events: readonly KafkaEvent[]): Step {
    const { now, settings } = this.#round;
    const capacity = settings['confluent.controlcenter.max.trigger.events.per.alert.config'];
    const rate = { ...action, pages: action.destination.channel === 'pagerduty' };
    const runs: Run<KafkaEvent>[] = [];
    let state = before;
    let room = WRITES_FOR_RUNS;

    for (let taken = 0; taken < Math.max(1, events.length); taken += 1) {
      const event = events[taken];
      const holding = event ? hold(state, event, capacity) : state;
      const next = takeRun(holding, rate, now);
      room -= next ? mostWritesOf(action, next.run) : 0;
      if (room < 0 && runs.length > 0) return { state, runs, left: events.slice(taken) };
      if (next) runs.push(next.run);
      state = next?.state ?? holding;
    }
    return { state, runs, left: [] };
  }

  async #toSend(action: Action, runs: readonly Run<KafkaEvent>[]): Promise<Write[]> {
    if (runs.length === 0) return [];
    const { now } = this.#round;
    const destination = await reveal(this.#runtime, secretNameOf(action.guid), action.destination);
    const notifications: Notification[] = [];
    for (const run of runs) {
      const firing = run.events.filter(({ kind }) => !isEnding(kind)).map(({ tags }) => tags);
      const changes = await this.#changes.sectionsFor(firing, action.subjectPrefixes);
      notifications.push(...notificationsOf(bulletinOf(action, run, changes, this.#round), destination, now));
    }
    const history = new History(this.#runtime);
    return [
      ...(await new Outbox(this.#runtime).toNotify(notifications)),
      ...runs.flatMap((run) => history.toAdd(action, run, now)),
    ];
  }
}

function mostWritesOf({ destination }: Action, { resolved }: Run<KafkaEvent>): number {
  const messages = destination.channel === 'pagerduty' ? 1 + resolved.length : destination.recipients.length;
  return 1 + messages * WRITES_PER_NOTIFICATION;
}

/** An action that may not send holds nothing, and forgets the problems that have ended meanwhile. */
function muted(state: ActionState, events: readonly KafkaEvent[]): Step {
  const ended = new Set([...state.held, ...events].flatMap(({ kind, problem }) => (isEnding(kind) ? problem : [])));
  const told = state.told.filter(({ problem }) => !ended.has(problem));
  return { state: { ...state, held: [], overflow: 0, told }, runs: [], left: [] };
}
