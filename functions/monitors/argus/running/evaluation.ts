/** One scheduled evaluation of an alert, as a pure function of its series and what it remembers. */
import { identityOf, type Series, type SeriesName, type TimeRange } from '../../../metrics/index.ts';
import { findBreach, findGap } from '../../engine/condition.ts';
import { advanceEpisode, type Episode, type Finding, type Turn } from '../../engine/episode.ts';
import { MAX_EPISODES } from '../../limits.ts';
import { digestOf } from '../../store/hashes.ts';
import type { Criterion } from '../model.ts';

/** What a NO_DATA trigger fires on when no series has a point. */
const UNKNOWN: SeriesName = { scope: 'unknown', metric: 'unknown', tags: {} };

export interface TrackedEpisode extends Episode {
  readonly triggerId: number;
  readonly notificationId: number;
  readonly series: SeriesName;
  /** The due time of the last evaluation that sent something, so that one resumed after a crash does not again. */
  readonly sentFor?: number;
}

/** By `episodeKey`. */
export type Episodes = ReadonlyMap<string, TrackedEpisode>;

interface Rule extends Criterion {
  readonly id: number;
}

interface Listener {
  readonly id: number;
  readonly cooldownPeriod: number;
  readonly triggersIds: readonly number[];
}

export interface Moment {
  readonly now: number;
  readonly dueAt: number;
  readonly series: readonly Series[];
  readonly range: TimeRange;
  readonly isSilenced: (series: SeriesName) => boolean;
}

export interface Outcome<Trigger = Rule, Notification = Listener> extends Omit<Turn, 'episode'> {
  readonly key: string;
  readonly trigger: Trigger;
  readonly notification: Notification;
  readonly series: SeriesName;
  readonly before?: TrackedEpisode;
  readonly after?: TrackedEpisode;
}

export interface Evaluation<Trigger, Notification> {
  /** One for each episode that goes on, begins or ends. An episode with none has lost its link. */
  readonly outcomes: readonly Outcome<Trigger, Notification>[];
  /** What each linked trigger found in each series. */
  readonly findings: readonly { readonly trigger: Trigger; readonly series: SeriesName; readonly finding: Finding }[];
  readonly hasData: boolean;
  /** Firings left out, since the alert has as many episodes as it may. */
  readonly overflow: number;
}

export function episodeKey(triggerId: number, notificationId: number, series: SeriesName): string {
  return digestOf(triggerId, notificationId, identityOf(series));
}

export function evaluateAlert<Trigger extends Rule, Notification extends Listener>(
  alert: { readonly triggers: readonly Trigger[]; readonly notifications: readonly Notification[] },
  episodes: Episodes,
  moment: Moment,
): Evaluation<Trigger, Notification> {
  const present = moment.series.filter(({ points }) => points.length > 0);
  const outcomes: Outcome<Trigger, Notification>[] = [];
  const findings: { trigger: Trigger; series: SeriesName; finding: Finding }[] = [];
  let room = MAX_EPISODES - episodes.size;
  let overflow = 0;

  for (const trigger of alert.triggers) {
    const listeners = alert.notifications.filter(({ triggersIds }) => triggersIds.includes(trigger.id));
    if (listeners.length === 0) continue;
    const found = examine(trigger, present, moment);
    for (const each of found.values()) findings.push({ trigger, ...each });
    const firing = [...found].filter(([, { finding }]) => typeof finding === 'object');

    for (const notification of listeners) {
      const known = new Map<string, TrackedEpisode>();
      for (const episode of episodes.values()) {
        if (episode.triggerId !== trigger.id || episode.notificationId !== notification.id) continue;
        known.set(identityOf(episode.series), episode);
      }
      const fresh = firing.filter(([identity]) => !known.has(identity));
      const admitted = fresh.slice(0, Math.max(0, room));
      room -= admitted.length;
      overflow += fresh.length - admitted.length;

      for (const [identity, before] of known) {
        const finding = found.get(identity)?.finding ?? 'absent';
        outcomes.push(outcomeOf({ trigger, notification, series: before.series, before }, finding, moment));
      }
      for (const [, { series, finding }] of admitted) {
        outcomes.push(outcomeOf({ trigger, notification, series }, finding, moment));
      }
    }
  }
  return { outcomes, findings, hasData: present.length > 0, overflow };
}

export function episodesAfter(outcomes: readonly Outcome[]): Map<string, TrackedEpisode> {
  return new Map(outcomes.flatMap(({ key, after }) => (after ? [[key, after]] : [])));
}

/** By identity. Where a transform gives several series the same one, a firing series stands for them. */
function examine(
  trigger: Rule,
  present: readonly Series[],
  { now, range }: Moment,
): Map<string, { series: SeriesName; finding: Finding }> {
  const { type, inertia } = trigger;
  const found = new Map<string, { series: SeriesName; finding: Finding }>();
  if (type === 'NO_DATA') {
    const finding = present.length === 0 ? { time: now, value: 0 } : 'healthy';
    found.set(identityOf(UNKNOWN), { series: UNKNOWN, finding });
  }
  for (const { scope, metric, tags, namespace, points } of present) {
    const series = { scope, metric, tags, namespace };
    const point =
      type === 'NO_DATA' ? findGap(points, range, inertia) : findBreach({ ...trigger, type }, points, inertia);
    const identity = identityOf(series);
    if (point || !found.has(identity)) found.set(identity, { series, finding: point ?? 'healthy' });
  }
  return found;
}

function outcomeOf<Trigger extends Rule, Notification extends Listener>(
  subject: Pick<Outcome<Trigger, Notification>, 'trigger' | 'notification' | 'series' | 'before'>,
  finding: Finding,
  { now, dueAt, isSilenced }: Moment,
): Outcome<Trigger, Notification> {
  const { trigger, notification, series, before } = subject;
  const key = episodeKey(trigger.id, notification.id, series);
  if (before?.sentFor === dueAt) return { ...subject, key, after: before };

  const circumstances = { now, cooldownMs: notification.cooldownPeriod, silenced: isSilenced(series) };
  const { episode, ...turn } = advanceEpisode(before, finding, circumstances);
  const ids = { triggerId: trigger.id, notificationId: notification.id };
  const after = episode && { ...episode, ...ids, series, sentFor: turn.event && dueAt };
  return { ...subject, ...turn, key, after };
}
