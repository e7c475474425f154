/** Trying an alert out before it is saved. Nothing is stored or sent. */
import * as z from 'zod/mini';
import { Evaluator, identityOf, type MetricExpression, parseExpression, rangeOf } from '../../../metrics/index.ts';
import { HttpError, json, route, type Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { DAY_MS } from '../../../platform/time.ts';
import { nextRun, type Schedule } from '../../cron/index.ts';
import { decimal, text, whole } from '../../http/input.ts';
import { MAX_BACKTEST_EVENTS, MAX_BACKTEST_RUNS, MAX_NAME_LENGTH, MAX_TRIGGERS_PER_ALERT } from '../../limits.ts';
import { criterionOf, requireInertiaFits } from '../editing/definitions.ts';
import { alertInput, notificationInput, triggerInput } from '../editing/inputs.ts';
import type { Criterion } from '../model.ts';
import { type Episodes, episodesAfter, evaluateAlert } from '../running/evaluation.ts';
import { scheduleOf } from '../schedule.ts';
import { type Occasion, renderTexts } from '../texts.ts';

const LAST_TIME = Date.UTC(9999, 0);
/** Points examined, and episodes carried from one run to the next, for all triggers together. */
const MAX_BACKTEST_STEPS = 50_000_000;
const STEPS_PER_SERIES = 100;
const MAX_PREVIEW_TAGS = 100;

const backtestInput = z.extend(alertInput, {
  expression: z.string(),
  triggers: z.array(triggerInput).check(z.minLength(1), z.maxLength(MAX_TRIGGERS_PER_ALERT)),
  cooldownPeriod: z.nullish(whole(0)),
  start: z.nullish(whole(0, LAST_TIME)),
  end: z.nullish(whole(0, LAST_TIME)),
});

const label = text(MAX_NAME_LENGTH);
/** Counted first, since zod goes through a whole record however many faults it finds. */
const tags = z.pipe(
  z.transform((given, context) => {
    if (typeof given === 'object' && given !== null && Object.keys(given).length > MAX_PREVIEW_TAGS) {
      context.issues.push({ code: 'custom', input: given, message: `must have at most ${MAX_PREVIEW_TAGS} entries` });
    }
    return given;
  }),
  z.record(label, label),
);
const previewInput = z.object({
  alert: z.nullish(alertInput),
  trigger: z.nullish(triggerInput),
  notification: z.nullish(notificationInput),
  series: z.nullish(z.object({ scope: label, metric: label, tags: z.nullish(tags) })),
  value: z.nullish(decimal),
  time: z.nullish(whole(0, LAST_TIME)),
});

export function trialRoutes(runtime: Runtime): Route[] {
  return [
    route({
      method: 'POST',
      path: '/alerts/backtest',
      access: 'reader',
      body: backtestInput,
      async handle({ body }) {
        const end = body.end ?? runtime.now();
        const start = body.start ?? end - DAY_MS;
        if (start > end) throw new HttpError(400, 'start must not be after end.');
        const triggers = body.triggers.map((input, id) => ({
          ...criterionOf({}, input),
          id,
          name: input.name ?? `${id}`,
        }));
        requireInertiaFits(body.expression, triggers, end);

        const schedule = scheduleOf({ cronEntry: body.cronEntry ?? '* * * * *', timeZone: body.timeZone ?? 'UTC' });
        const times = runsBetween(schedule, start, end);
        const trial = {
          expression: parseExpression(body.expression),
          triggers,
          cooldownPeriod: body.cooldownPeriod ?? 0,
        };
        return json({ start, end, evaluations: times.length, ...(await backtest(runtime, trial, times)) });
      },
    }),
    route({
      method: 'POST',
      path: '/alerts/preview',
      access: 'reader',
      body: previewInput,
      handle: ({ body }) => json(renderTexts(occasionOf(body, runtime.now()))),
    }),
  ];
}

function runsBetween(schedule: Schedule, start: number, end: number): number[] {
  const times: number[] = [];
  for (let time = nextRun(schedule, start); time !== undefined && time <= end; time = nextRun(schedule, time)) {
    if (times.push(time) > MAX_BACKTEST_RUNS) {
      throw new HttpError(400, `A backtest covers at most ${MAX_BACKTEST_RUNS} evaluations. Shorten its period.`);
    }
  }
  return times;
}

interface Trial {
  readonly expression: MetricExpression;
  readonly triggers: readonly (Criterion & { readonly id: number; readonly name: string })[];
  readonly cooldownPeriod: number;
}

/** Runs the engine itself, as if one notification were linked to every trigger. */
async function backtest(
  runtime: Runtime,
  { expression, triggers, cooldownPeriod }: Trial,
  times: readonly number[],
): Promise<{ events: object[]; truncated: boolean }> {
  const alert = { triggers, notifications: [{ id: 0, cooldownPeriod, triggersIds: triggers.map(({ id }) => id) }] };
  const events: object[] = [];
  let episodes: Episodes = new Map();
  let steps = 0;

  for await (const { now, series } of new Evaluator(runtime).evaluateOver(expression, times)) {
    const size = series.reduce((sum, { points }) => sum + STEPS_PER_SERIES + points.length, 0);
    steps += triggers.length * size + episodes.size * STEPS_PER_SERIES;
    if (steps > MAX_BACKTEST_STEPS) {
      throw new HttpError(
        400,
        `A backtest takes at most ${MAX_BACKTEST_STEPS} steps. Shorten its period, or give it fewer series or triggers.`,
      );
    }

    const moment = { now, dueAt: now, series, range: rangeOf(expression, now), isSilenced: () => false };
    const { outcomes } = evaluateAlert(alert, episodes, moment);
    episodes = episodesAfter(outcomes);
    for (const { event, trigger, series: name, after } of outcomes) {
      if (!event) continue;
      if (events.length === MAX_BACKTEST_EVENTS) return { events, truncated: true };
      const point = event === 'fired' ? after?.point : undefined;
      events.push({
        time: now,
        event,
        trigger: trigger.name,
        series: identityOf(name),
        value: point?.value,
        valueTime: point?.time,
      });
    }
  }
  return { events, truncated: false };
}

function occasionOf(
  { alert, trigger, notification, series, value, time }: z.infer<typeof previewInput>,
  now: number,
): Occasion {
  const schedule = { cronEntry: alert?.cronEntry ?? '* * * * *', timeZone: alert?.timeZone ?? 'UTC' };
  scheduleOf(schedule);
  const criterion = criterionOf({ type: 'GREATER_THAN', threshold: 0, secondaryThreshold: 0 }, trigger ?? {});
  return {
    alert: {
      ...schedule,
      name: alert?.name ?? 'alert',
      expression: alert?.expression ?? '',
      enabled: alert?.enabled ?? true,
    },
    trigger: { ...criterion, name: trigger?.name ?? 'trigger' },
    notification: {
      name: notification?.name ?? 'notification',
      cooldownPeriod: notification?.cooldownPeriod ?? 0,
      sractionable: notification?.sractionable ?? false,
      severityLevel: notification?.severityLevel ?? 5,
      customText: notification?.customText ?? null,
      emailSubject: notification?.emailSubject ?? null,
    },
    series: { scope: series?.scope ?? 'scope', metric: series?.metric ?? 'metric', tags: series?.tags ?? {} },
    point: { time: time ?? now, value: value ?? criterion.threshold },
    now,
  };
}
