/** What one trigger knows of its components, from one arrival of data to the next. */
import type { Point, Tags } from '../../metrics/index.ts';
import { MAX_COMPONENTS, VANISHED_KEPT_MS } from '../limits.ts';
import { type Condition, type EventKind, findBreach, meets } from './condition.ts';

/** One series that a trigger watches. */
export interface Component {
  readonly key: string;
  readonly tags: Tags;
}

/** The points that one push brought for one window of one component, oldest first. */
export interface Reading extends Component {
  readonly window: number;
  readonly points: readonly Point[];
  readonly arrivedAt: number;
}

export interface Problem extends Component {
  readonly since: number;
  readonly latest: Reading;
  readonly vanished: boolean;
}

export interface Watch {
  readonly problems: readonly Problem[];
  /** Windows too close to real time to be judged, each with its latest point. */
  readonly buffered: readonly Reading[];
}

export interface WatchEvent extends Component {
  readonly kind: EventKind;
  readonly window: number;
  readonly value: number;
  /** Set on the firing with which a problem begins. */
  readonly opens?: boolean;
}

export interface Rules {
  readonly condition: Condition;
  readonly bufferMs: number;
  /** How long a firing component may send nothing. */
  readonly vanishMs: number;
  /** When the latest pause ended. Data was ignored until then, so silence before it means nothing. */
  readonly resumedAt: number;
}

export interface WatchTurn {
  readonly watch: Watch;
  readonly events: readonly WatchEvent[];
}

/** Whether the component has already fired for the window, in which `unrecorded` others have fired in this turn. */
export type HasFired = (reading: Reading, unrecorded: number) => boolean;

export const EMPTY_WATCH: Watch = { problems: [], buffered: [] };

const lastPointOf = ({ points, window }: Reading): Point => points.at(-1) ?? { time: window, value: 0 };
const trimmed = (reading: Reading): Reading => ({ ...reading, points: reading.points.slice(-1) });
const slotOf = ({ key, window }: Reading): string => `${key}@${window}`;

const releaseTime = (reading: Reading, { bufferMs }: Rules): number => lastPointOf(reading).time + bufferMs + 1;

function expiryTime({ latest, vanished }: Problem, { bufferMs, vanishMs, resumedAt }: Rules): number {
  return Math.max(latest.arrivedAt + bufferMs, resumedAt) + (vanished ? VANISHED_KEPT_MS : vanishMs);
}

/** Of two readings of a component, whether the first tells the later news. */
function supersedes(reading: Reading, other: Reading): boolean {
  return (lastPointOf(reading).time - lastPointOf(other).time || reading.arrivedAt - other.arrivedAt) >= 0;
}

/** Takes in new data. Giving it the same data again causes no event. */
export function observe(
  watch: Watch,
  readings: readonly Reading[],
  rules: Rules,
  hasFired: HasFired,
  now: number,
): WatchTurn {
  const buffered = new Map(watch.buffered.map((reading) => [slotOf(reading), reading]));
  const ripe: Reading[] = [];
  for (const reading of readings) {
    const held = buffered.get(slotOf(reading));
    if (held) {
      if (supersedes(reading, held)) buffered.set(slotOf(reading), trimmed(reading));
    } else if (rules.bufferMs > 0 && now < releaseTime(reading, rules) && buffered.size < MAX_COMPONENTS) {
      buffered.set(slotOf(reading), trimmed(reading));
    } else {
      ripe.push(reading);
    }
  }
  return judge({ ...watch, buffered: [...buffered.values()] }, ripe, rules, hasFired);
}

/** The buffered windows that have grown old enough, oldest first. */
export function ripeIn({ buffered }: Watch, rules: Rules, now: number): Reading[] {
  return buffered.filter((reading) => releaseTime(reading, rules) <= now).sort((a, b) => a.window - b.window);
}

/** Takes these windows out of the buffer and judges them, unless their time came during a pause. */
export function release(watch: Watch, ripe: readonly Reading[], rules: Rules, hasFired: HasFired): WatchTurn {
  const buffered = watch.buffered.filter((reading) => !ripe.includes(reading));
  const heeded = ripe.filter((reading) => releaseTime(reading, rules) > rules.resumedAt);
  return judge({ ...watch, buffered }, heeded, rules, hasFired);
}

/** Reports at most `limit` of the problems whose data has stopped, and forgets those that stopped long ago. */
export function expire(watch: Watch, rules: Rules, now: number, limit: number): WatchTurn {
  const events: WatchEvent[] = [];
  const problems = watch.problems.flatMap((problem) => {
    if (now < expiryTime(problem, rules) || events.length === limit) return [problem];
    if (problem.vanished) return [];
    events.push(eventOf('vanished', problem.latest));
    return [{ ...problem, vanished: true }];
  });
  return { watch: { ...watch, problems }, events };
}

/** When the passing of time alone will next change something. */
export function nextDeadline({ problems, buffered }: Watch, rules: Rules): number | undefined {
  const times = [
    ...problems.map((each) => expiryTime(each, rules)),
    ...buffered.map((each) => releaseTime(each, rules)),
  ];
  return times.length === 0 ? undefined : Math.min(...times);
}

function eventOf(kind: EventKind, reading: Reading, point = lastPointOf(reading)): WatchEvent {
  return { kind, key: reading.key, tags: reading.tags, window: reading.window, value: point.value };
}

function judge(watch: Watch, readings: readonly Reading[], { condition }: Rules, hasFired: HasFired): WatchTurn {
  const problems = new Map(watch.problems.map((problem) => [problem.key, problem]));
  const firedNow = new Map<number, Set<string>>();
  const events: WatchEvent[] = [];

  for (const reading of readings) {
    const { key, tags, window, arrivedAt } = reading;
    let problem = problems.get(key);
    const inWindow = firedNow.get(window) ?? new Set();
    const breach = findBreach(condition, reading.points);
    if (breach && !inWindow.has(key) && !hasFired(reading, inWindow.size)) {
      firedNow.set(window, inWindow.add(key));
      events.push({ ...eventOf('fired', reading, breach), opens: !problem });
      problem ??= { key, tags, since: arrivedAt, latest: reading, vanished: false };
    }
    if (!problem) continue;

    // Late data shows that the component is alive, but only the newest says how it is.
    const latest = supersedes(reading, problem.latest) ? trimmed(reading) : { ...problem.latest, arrivedAt };
    if (!meets(condition, lastPointOf(latest).value) && supersedes(reading, problem.latest)) {
      events.push(eventOf('recovered', reading));
      problems.delete(key);
    } else if (problems.has(key) || makeRoom(problems)) {
      problems.set(key, { ...problem, latest, vanished: false });
    }
  }
  return { watch: { ...watch, problems: [...problems.values()] }, events };
}

/** Whether one more can be followed, if need be in the place of one that has vanished. If not, it still fires. */
function makeRoom(problems: Map<string, Problem>): boolean {
  if (problems.size < MAX_COMPONENTS) return true;
  const gone = [...problems.values()].find(({ vanished }) => vanished);
  return gone !== undefined && problems.delete(gone.key);
}

export const valueOf = ({ latest }: Problem): Point => lastPointOf(latest);
