import * as z from 'zod/mini';
import { type Caller, isOperator } from '../../platform/caller.ts';
import { HttpError, json, noContent, quote, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime, timeOrderedId } from '../../platform/time.ts';
import { AlertStore } from '../argus/alert-store.ts';
import { mayEdit } from '../argus/model.ts';
import type { Silence, Source } from '../engine/silence.ts';
import { afterCatchingUp } from '../kafka/editing/catch-up.ts';
import { findIn } from '../kafka/editing/editor.ts';
import { SetupStore } from '../kafka/setup-store.ts';
import { MAX_SILENCE_MS, MAX_SILENCES, MAX_SUBJECT_LENGTH } from '../limits.ts';
import { SilenceStore } from '../store/silences.ts';
import { name, required, text, whole } from './input.ts';

const PATH = '/weir/v1/silences';
export const MAX_TAGS = 10;

const time = z.union(
  [whole(0), z.pipe(z.iso.datetime({ offset: true }), z.transform(Date.parse))],
  'must be an ISO 8601 time or epoch milliseconds',
);

export const tags = z.pipe(
  z.transform((given) => (typeof given === 'object' && given && !Array.isArray(given) ? Object.entries(given) : null)),
  z.array(z.tuple([name, name]), 'must be a JSON object').check(z.maxLength(MAX_TAGS)),
);

// Strict, because a misspelt field would silence more than was meant.
const silenceInput = z.strictObject({
  alertId: z.nullish(whole(1)),
  triggerGuid: z.nullish(name),
  tags: z.nullish(tags),
  startsAt: z.nullish(time),
  endsAt: z.nullish(time),
  durationMs: z.nullish(whole(1, MAX_SILENCE_MS)),
  comment: z.nullish(text(MAX_SUBJECT_LENGTH)),
});

function silenceOf(input: z.infer<typeof silenceInput>, caller: Caller, now: number): Silence {
  if (input.alertId && input.triggerGuid) throw new HttpError(400, 'Give alertId or triggerGuid, not both.');
  if (input.endsAt && input.durationMs) throw new HttpError(400, 'Give endsAt or durationMs, not both.');
  const startsAt = input.startsAt ?? now;
  const endsAt = input.endsAt ?? startsAt + required('endsAt or durationMs', input.durationMs);
  if (endsAt <= Math.max(startsAt, now)) throw new HttpError(400, 'A silence must end in the future, after it starts.');
  if (endsAt > now + MAX_SILENCE_MS) throw new HttpError(400, 'A silence must end within a year.');
  return {
    id: timeOrderedId(now),
    alertId: input.alertId ?? undefined,
    triggerGuid: input.triggerGuid ?? undefined,
    tags: input.tags ?? [],
    startsAt,
    endsAt,
    comment: input.comment ?? '',
    createdBy: caller.owner,
  };
}

function show(silence: Silence): object {
  const { tags: pairs, startsAt, endsAt } = silence;
  return { ...silence, tags: Object.fromEntries(pairs), startsAt: isoTime(startsAt), endsAt: isoTime(endsAt) };
}

export function silenceRoutes(runtime: Runtime): Route[] {
  const store = new SilenceStore(runtime);

  /** Whoever may edit a thing may silence it. A silence that names nothing reaches into everyone's alerts. */
  async function requireAuthority(caller: Caller, { alertId, triggerGuid }: Source): Promise<void> {
    if (triggerGuid !== undefined) {
      findIn((await new SetupStore(runtime).read()).triggers, triggerGuid, 'trigger');
    } else if (alertId !== undefined) {
      const alert = await new AlertStore(runtime).get(alertId);
      if (!alert) throw new HttpError(404, `There is no alert ${alertId}.`);
      if (!mayEdit(caller, alert)) throw new HttpError(403, `Alert ${alertId} belongs to someone else.`);
    } else if (!isOperator(caller)) {
      throw new HttpError(
        403,
        'A silence with no alertId or triggerGuid needs an administrator with no subject prefix.',
      );
    }
  }

  async function find(id: string): Promise<Silence> {
    const silence = (await store.list()).find((each) => each.id === id);
    if (!silence) throw new HttpError(404, `There is no silence ${quote(id)}, or it has ended.`);
    return silence;
  }

  return [
    route({ method: 'GET', path: PATH, access: 'reader', handle: async () => json((await store.list()).map(show)) }),
    route({
      method: 'POST',
      path: PATH,
      access: 'writer',
      body: silenceInput,
      async handle({ caller, body, log }) {
        const silence = silenceOf(body, caller, runtime.now());
        await requireAuthority(caller, silence);
        if ((await store.list()).length >= MAX_SILENCES)
          throw new HttpError(400, `There may be at most ${MAX_SILENCES} silences.`);
        await afterCatchingUp(runtime, log, () => store.add(silence));
        return json(show(silence));
      },
    }),
    route({
      method: 'GET',
      path: `${PATH}/{id}`,
      access: 'reader',
      handle: async ({ params }) => json(show(await find(params.id))),
    }),
    route({
      method: 'DELETE',
      path: `${PATH}/{id}`,
      access: 'writer',
      async handle({ caller, params, log }) {
        const silence = await find(params.id);
        if (silence.createdBy !== caller.owner && !isOperator(caller)) await requireAuthority(caller, silence);
        await afterCatchingUp(runtime, log, () => store.remove(silence.id));
        return noContent();
      },
    }),
  ];
}
