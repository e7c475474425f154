/** An action's send rate, the events that it holds back, and the problems that it has told of. */
import { RECORDS_KEPT_MS } from '../limits.ts';
import { isEnding, type NoticeKind } from './condition.ts';

/** Beyond this, the oldest sends are counted as later than they were, which errs towards sending less. */
const SEND_TIMES_KEPT = 1000;
/** Each ending may resolve an incident, and that takes three writes of the run's transaction. */
const ENDINGS_PER_PAGING_RUN = 25;

export interface Occurrence {
  readonly kind: NoticeKind;
  /** Names the trigger and the component together. */
  readonly problem: string;
}

interface Told<Event> {
  readonly problem: string;
  /** The latest that was told of it. */
  readonly event: Event;
  /** Problems first told of in one message share an incident, which ends with the last of them. */
  readonly incident: string;
  readonly at: number;
}

export interface Throttle<Event extends Occurrence> {
  /** Oldest first. */
  readonly sends: readonly (readonly [time: number, count: number])[];
  readonly held: readonly Event[];
  /** Firings dropped since the last run, because the queue was full. */
  readonly overflow: number;
  readonly told: readonly Told<Event>[];
}

export interface Rate {
  readonly maxSendRate: number;
  readonly intervalMs: number;
}

/** One execution of an action. */
export interface Run<Event extends Occurrence> {
  readonly events: readonly Event[];
  readonly overflow: number;
  /** The incident to open or update, unless the run has only endings. */
  readonly incident?: string;
  /** The incidents whose last problem has ended. */
  readonly resolved: readonly string[];
}

export const EMPTY_THROTTLE: Throttle<never> = { sends: [], held: [], overflow: 0, told: [] };

/** Queues an event. The end of a problem is queued only for those who hear of the problem, and is never dropped. */
export function hold<Event extends Occurrence>(
  state: Throttle<Event>,
  event: Event,
  capacity: number,
): Throttle<Event> {
  const { held, told, overflow } = state;
  if (event.kind === 'fired') {
    const isFull = held.length >= capacity && held.filter(({ kind }) => kind === 'fired').length >= capacity;
    return isFull ? { ...state, overflow: overflow + 1 } : { ...state, held: [...held, event] };
  }
  const last = held.findLast(({ problem }) => problem === event.problem);
  const isOwed = last
    ? !isEnding(last.kind) && last.kind !== event.kind
    : told.some(({ problem }) => problem === event.problem);
  return isOwed ? { ...state, held: [...held, event] } : state;
}

/** Queues the end of each problem, told or held, that nothing watches any more. */
export function closeUnwatched<Event extends Occurrence>(
  state: Throttle<Event>,
  isWatched: (event: Event) => boolean,
): Throttle<Event> {
  const known = [...state.told.map(({ event }) => event), ...state.held];
  const closings = [...new Map(known.map((event) => [event.problem, event])).values()]
    .filter((event) => !isEnding(event.kind) && !isWatched(event))
    .map((event): Event => ({ ...event, kind: 'closed' }));
  return { ...state, held: [...state.held, ...closings] };
}

/** When the held events may go. The rate's window slides. */
export function nextRunTime({ sends, held }: Throttle<Occurrence>, rate: Rate): number | undefined {
  if (held.length === 0) return undefined;
  let allowance = rate.maxSendRate;
  for (const [time, count] of sends.toReversed()) {
    allowance -= count;
    if (allowance <= 0) return time + rate.intervalMs;
  }
  return 0;
}

/** Sends what is held as one run, if the rate allows. `pages` is for a channel that tracks incidents. */
export function takeRun<Event extends Occurrence>(
  state: Throttle<Event>,
  rate: Rate & { readonly pages?: boolean },
  now: number,
): { readonly state: Throttle<Event>; readonly run: Run<Event> } | undefined {
  if ((nextRunTime(state, rate) ?? Infinity) > now) return undefined;
  const events = state.held.slice(0, countThatFit(state.held, rate.pages ? ENDINGS_PER_PAGING_RUN : Infinity));
  const { told, ...incidents } = tell(state.told, events, now);
  const sends = withSend(state.sends, rate, now);
  return {
    state: { sends, held: state.held.slice(events.length), overflow: 0, told },
    run: { events, overflow: state.overflow, ...incidents },
  };
}

function countThatFit(held: readonly Occurrence[], mostEndings: number): number {
  let endings = 0;
  const firstLeft = held.findIndex(({ kind }) => isEnding(kind) && (endings += 1) > mostEndings);
  return firstLeft < 0 ? held.length : firstLeft;
}

function withSend(sends: Throttle<never>['sends'], { intervalMs }: Rate, now: number): Throttle<never>['sends'] {
  const recent = [...sends.filter(([time]) => time + intervalMs > now), [now, 1] as const];
  const [oldest, next, ...rest] = recent;
  return oldest && next && recent.length > SEND_TIMES_KEPT ? [[next[0], oldest[1] + next[1]], ...rest] : recent;
}

function tell<Event extends Occurrence>(
  before: readonly Told<Event>[],
  events: readonly Event[],
  now: number,
): Pick<Run<never>, 'incident' | 'resolved'> & { readonly told: Told<Event>[] } {
  const told = new Map(before.map((each) => [each.problem, each]));
  const ended = new Set<string>();
  let opened: string | undefined;
  let updated: string | undefined;

  for (const event of events) {
    const { kind, problem } = event;
    const known = told.get(problem)?.incident;
    if (isEnding(kind)) {
      told.delete(problem);
      if (known !== undefined) ended.add(known);
    } else {
      const incident = known ?? (opened ??= problem);
      told.set(problem, { problem, event, incident, at: now });
      updated ??= incident;
    }
  }
  for (const { incident } of told.values()) ended.delete(incident);
  // A problem that lasts keeps firing, so one not heard of for this long has vanished.
  const current = [...told.values()].filter(({ at }) => now - at < RECORDS_KEPT_MS);
  return { told: current, incident: opened ?? updated, resolved: [...ended] };
}
