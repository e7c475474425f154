import { expression, type Key, type Packed, Table, unpack, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { EMPTY_THROTTLE, type Throttle } from '../engine/throttle.ts';
import { EMPTY_WATCH, type Watch } from '../engine/watch.ts';
import { Agenda } from '../store/agenda.ts';
import { firstHalf, packWithin, unchangedSince } from '../store/revision.ts';
import { type Action, digestOfTarget, type KafkaEvent, type KafkaTrigger } from './model.ts';

export interface Stored<State> {
  readonly guid: string;
  readonly revision: number;
  /** The time of its entry in the agenda. */
  readonly wakeAt?: number;
  readonly state: State;
}

type StateItem<State> = Key & Omit<Stored<State>, 'state'> & { readonly state: Packed<State> };

/** A watch holds only for the target with this digest. */
export type TriggerState = Watch & { readonly target: string };
export type ActionState = Throttle<KafkaEvent>;

export function watchOf({ state }: Stored<TriggerState>, { target }: KafkaTrigger): TriggerState {
  const digest = digestOfTarget(target);
  return state.target === digest ? state : { ...EMPTY_WATCH, target: digest };
}

/** What each trigger, or each action, remembers. */
export class StateStore<State> {
  readonly #table: Table;
  readonly #agenda: Agenda;
  readonly #kind: 'trigger' | 'action';
  readonly #empty: State;
  readonly #shed: (state: State) => State;

  constructor(runtime: Runtime, kind: 'trigger' | 'action', empty: State, shed: (state: State) => State) {
    this.#table = new Table(runtime, 'monitors');
    this.#agenda = new Agenda(runtime);
    this.#kind = kind;
    this.#empty = empty;
    this.#shed = shed;
  }

  async get(guid: string): Promise<Stored<State>> {
    const item = await this.#table.get<StateItem<State>>(this.#keyOf(guid));
    return item ? unpacked(item) : { guid, revision: 0, state: this.#empty };
  }

  /** Of those that have ever had something to remember. */
  async all(): Promise<Stored<State>[]> {
    const where = expression`#pk = ${this.#keyOf('').pk}`;
    return (await this.#table.list<StateItem<State>>({ where })).map(unpacked);
  }

  /** At most four writes, which hold only if nothing has changed since `before` was read. */
  toSave(before: Stored<State>, state: State, wakeAt: number | undefined, answering?: number): Write[] {
    const { guid, revision } = before;
    const item = { ...this.#keyOf(guid), guid, revision: revision + 1, wakeAt, state: packWithin(state, this.#shed) };
    return [
      this.#table.toPut(item, unchangedSince(revision)),
      ...this.#agenda.toMove(this.#kind, guid, [before.wakeAt, answering], wakeAt),
    ];
  }

  /** For one that has been deleted. */
  toForget({ guid, wakeAt }: Stored<State>, answering?: number): Write[] {
    const entries = this.#agenda.toMove(this.#kind, guid, [wakeAt, answering], undefined);
    return [this.#table.toDelete(this.#keyOf(guid)), ...entries];
  }

  /** Has it looked at, since an edit may have brought its deadline forward. */
  toWake(guid: string, now: number): Write[] {
    return this.#agenda.toMove(this.#kind, guid, [], now);
  }

  #keyOf(guid: string): Key {
    return { pk: `${this.#kind}-states`, sk: guid };
  }
}

function unpacked<State>({ guid, revision, wakeAt, state }: StateItem<State>): Stored<State> {
  return { guid, revision, wakeAt, state: unpack(state) };
}

export function triggerStates(runtime: Runtime): StateStore<TriggerState> {
  return new StateStore<TriggerState>(runtime, 'trigger', { ...EMPTY_WATCH, target: '' }, (state) => ({
    ...state,
    problems: firstHalf(state.problems),
    buffered: firstHalf(state.buffered),
  }));
}

/** Has the trigger's actions looked at, so that they close the problems which it no longer watches. */
export function toWakeActionsOf(runtime: Runtime, guid: string, actions: readonly Action[]): Write[] {
  const states = actionStates(runtime);
  return actions
    .filter(({ triggerGuid }) => triggerGuid.includes(guid))
    .flatMap((action) => states.toWake(action.guid, runtime.now()));
}

export function actionStates(runtime: Runtime): StateStore<ActionState> {
  return new StateStore<ActionState>(runtime, 'action', EMPTY_THROTTLE, (state) => {
    const { held, told, overflow } = state;
    if (told.length > held.length) return { ...state, told: firstHalf(told) };
    return { ...state, held: firstHalf(held), overflow: overflow + Math.ceil(held.length / 2) };
  });
}
