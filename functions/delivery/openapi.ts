import * as z from 'zod/mini';
import { type Family, isoTime, named, noted } from '../platform/openapi.ts';
import { MAX_PAGE_SIZE } from './http/delivery-routes.ts';
import { CHANNEL_NAMES, DELIVERY_STATES, type Failure } from './message.ts';

const failure = z.object({ code: z.string(), reason: z.string() }) satisfies z.ZodMiniType<Failure>;

const delivery = named(
  'Delivery',
  z.object({
    id: z.string(),
    channel: z.enum(CHANNEL_NAMES),
    kind: noted(z.string(), 'What caused it, such as `digest`.'),
    target: z.string(),
    state: z.enum(DELIVERY_STATES),
    createdAt: isoTime,
    updatedAt: isoTime,
    nextAttemptAt: z.nullable(isoTime),
    attemptCount: z.int(),
    attempts: noted(z.array(z.object({ at: isoTime, failure: z.nullable(failure) })), 'The latest few.'),
  }),
);

const suppression = z.object({ address: z.string(), cause: z.enum(['bounce', 'complaint']), at: isoTime });

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Deliveries',
    description: 'What became of outgoing messages, and the addresses that get no more mail.',
    parameters: {
      id: "The delivery's ID.",
      state: 'Lists only those in this state.',
      before: 'The last ID of the page before.',
      limit: noted(z.optional(z.int().check(z.gte(1), z.lte(MAX_PAGE_SIZE))), 'How many to list.'),
      force: 'Retries even a message that a later one of its thread has overtaken.',
      after: 'The last address of the page before.',
      address: 'The mail address.',
    },
    operations: {
      'GET /weir/v1/deliveries': {
        id: 'listDeliveries',
        summary: 'List deliveries, newest first',
        answer: z.array(delivery),
      },
      'GET /weir/v1/deliveries/{id}': { id: 'getDelivery', summary: 'Show a delivery', answer: delivery },
      'POST /weir/v1/deliveries/{id}/retry': { id: 'retryDelivery', summary: 'Try a message again', answer: delivery },
      'GET /weir/v1/suppressions': {
        id: 'listSuppressions',
        summary: 'List the addresses that bounced or complained',
        answer: z.array(suppression),
      },
      'DELETE /weir/v1/suppressions/{address}': {
        id: 'liftSuppression',
        summary: 'Let an address get mail again',
        answer: 'no-content',
      },
    },
  },
];
