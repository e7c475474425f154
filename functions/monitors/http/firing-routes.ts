import * as z from 'zod/mini';
import { identityOf, type Point, type SeriesName } from '../../metrics/index.ts';
import type { Caller } from '../../platform/caller.ts';
import { json, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime } from '../../platform/time.ts';
import { AlertStore } from '../argus/alert-store.ts';
import { mayRead } from '../argus/model.ts';
import { ProgressStore } from '../argus/progress-store.ts';
import { isSilenced, type Source } from '../engine/silence.ts';
import { valueOf } from '../engine/watch.ts';
import { seriesNameOf } from '../kafka/model.ts';
import { SetupStore } from '../kafka/setup-store.ts';
import { triggerStates, watchOf } from '../kafka/state-store.ts';
import { MAX_PAGE } from '../limits.ts';
import { SilenceStore } from '../store/silences.ts';
import { whole } from './input.ts';

interface Firing extends Source {
  readonly kind: 'metric' | 'kafka';
  readonly name: string;
  readonly triggerId?: number;
  readonly triggerName: string;
  readonly status: string;
  readonly series: SeriesName;
  readonly point: Point;
  readonly since: number;
}

/** The problems that are open now, of both kinds of alert, newest first. */
export function firingRoutes(runtime: Runtime): Route[] {
  return [
    route({
      method: 'GET',
      path: '/weir/v1/firing',
      access: 'reader',
      query: z.object({ limit: z.optional(whole(1, MAX_PAGE)), offset: z.optional(whole(0)) }),
      async handle({ caller, query: { limit = MAX_PAGE, offset = 0 } }) {
        const [silences, ...found] = await Promise.all([
          new SilenceStore(runtime).list(),
          ofMetricAlerts(runtime, caller),
          ofKafkaTriggers(runtime),
        ]);
        const page = found
          .flat()
          .sort((a, b) => b.since - a.since)
          .slice(offset, offset + limit);
        return json(
          page.map(({ series, point, since, ...rest }) => ({
            ...rest,
            series: identityOf(series),
            tags: series.tags,
            value: point.value,
            time: isoTime(point.time),
            since: isoTime(since),
            silenced: isSilenced(silences, rest, series.tags, runtime.now()),
          })),
        );
      },
    }),
  ];
}

async function ofMetricAlerts(runtime: Runtime, caller: Caller): Promise<Firing[]> {
  const progress = new Map((await new ProgressStore(runtime).firing()).map((each) => [each.id, each]));
  const alerts = await new AlertStore(runtime).getMany([...progress.keys()]);
  // A series has an episode for each notification, and is shown once.
  const firings = new Map<string, Firing>();
  for (const { id: alertId, name, triggers } of alerts.filter((alert) => alert.enabled && mayRead(caller, alert))) {
    for (const { triggerId, status, series, point, since } of progress.get(alertId)?.episodes.values() ?? []) {
      const triggerName = triggers.find(({ id }) => id === triggerId)?.name;
      if (status === 'quiet' || triggerName === undefined) continue;
      const firing = { kind: 'metric', alertId, name, triggerId, triggerName, status, series, point, since } as const;
      firings.set(`${triggerId} ${identityOf(series)}`, firing);
    }
  }
  return [...firings.values()];
}

async function ofKafkaTriggers(runtime: Runtime): Promise<Firing[]> {
  const [{ triggers }, states] = await Promise.all([new SetupStore(runtime).read(), triggerStates(runtime).all()]);
  return states.flatMap((stored) => {
    const trigger = triggers.find(({ guid, enabled }) => enabled && guid === stored.guid);
    if (!trigger) return [];
    return watchOf(stored, trigger).problems.map((problem): Firing => ({
      kind: 'kafka',
      triggerGuid: trigger.guid,
      name: trigger.name,
      triggerName: trigger.name,
      status: problem.vanished ? 'vanished' : 'firing',
      series: seriesNameOf(trigger.target, problem.tags),
      point: valueOf(problem),
      since: problem.since,
    }));
  });
}
