import * as z from 'zod/mini';
import { json, route, type Route, validate } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime } from '../../platform/time.ts';
import { type Delivery, DELIVERY_STATES } from '../message.ts';
import { Deliveries } from '../outbox/deliveries.ts';

const DEFAULT_PAGE_SIZE = 50;
export const MAX_PAGE_SIZE = 200;
const MAX_ID_LENGTH = 200;

const deliveryId = z.string().check(z.minLength(1), z.maxLength(MAX_ID_LENGTH));
const pageSize = z
  .string()
  .check(
    z.refine(
      (text) => /^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_PAGE_SIZE,
      `must be a whole number from 1 to ${MAX_PAGE_SIZE}`,
    ),
  );

/** Names each field, because the stored item also holds the content. */
function describe(delivery: Delivery): object {
  const { id, channel, kind, target, state, createdAt, updatedAt, dueAt, attemptCount, attempts } = delivery;
  return {
    id,
    channel,
    kind,
    target,
    state,
    createdAt: isoTime(createdAt),
    updatedAt: isoTime(updatedAt),
    nextAttemptAt: state === 'retrying' ? isoTime(dueAt) : null,
    attemptCount,
    attempts: attempts.map(({ at, failure }) => ({ at: isoTime(at), failure: failure ?? null })),
  };
}

export function deliveryRoutes(runtime: Runtime): Route[] {
  const deliveries = new Deliveries(runtime);
  const idIn = ({ id }: { id: string }): string => validate(deliveryId, id, 'The ID');

  return [
    route({
      method: 'GET',
      path: '/weir/v1/deliveries',
      access: 'operator',
      query: z.object({
        state: z.optional(z.enum(DELIVERY_STATES)),
        before: z.optional(deliveryId),
        limit: z.optional(pageSize),
      }),
      async handle({ query: { state, before, limit } }) {
        const states = state ? [state] : DELIVERY_STATES;
        return json((await deliveries.list(states, before, Number(limit ?? DEFAULT_PAGE_SIZE))).map(describe));
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/deliveries/{id}',
      access: 'operator',
      handle: async ({ params }) => json(describe(await deliveries.get(idIn(params)))),
    }),
    route({
      method: 'POST',
      path: '/weir/v1/deliveries/{id}/retry',
      access: 'operator',
      query: z.object({ force: z.optional(z.enum(['true', 'false'])) }),
      async handle({ params, query, log }) {
        const revived = await deliveries.retry(idIn(params), query.force === 'true');
        log.info('delivery retried', { id: revived.id });
        return json(describe(revived));
      },
    }),
  ];
}
