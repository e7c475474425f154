import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../platform/time.ts';
import type { Delivery, DeliveryState, Message } from '../message.ts';
import { DELIVERY_RETENTION_MS } from '../outbox/layout.ts';
import type { Outcome } from './attempt.ts';

/** About two weeks, as nearly all of them are an hour apart. */
export const MAX_ATTEMPTS = 340;
const MAX_RETRY_AGE_MS = 14 * DAY_MS;
const ATTEMPTS_KEPT = 10;

export interface Settlement {
  readonly before: Message;
  readonly after: Message;
  readonly state: Exclude<DeliveryState, 'waiting'>;
  /** Whether the message's destination gets nothing until `after.dueAt`. */
  readonly throttled?: boolean;
}

/** The wait after the attempt that is now being made, should it fail. */
export function retryDelayMs({ line, attemptCount }: Pick<Delivery, 'line' | 'attemptCount'>): number {
  const first = line === undefined ? MINUTE_MS : MINUTE_MS / 2;
  return Math.min(HOUR_MS, first * 2 ** attemptCount);
}

export function afterAttempt(before: Message, outcome: Outcome, now: number): Settlement {
  const attempt = { at: now, failure: outcome.result === 'sent' ? undefined : outcome.failure };
  const attempts = [...before.attempts, attempt].slice(-ATTEMPTS_KEPT);
  const after = { ...before, attempts, attemptCount: before.attemptCount + 1 };

  if (outcome.result === 'sent') return { before, after, state: 'sent' };
  if (outcome.result === 'refused' || isHopeless(after, now)) {
    return { before, after: { ...after, dueAt: now + DELIVERY_RETENTION_MS }, state: 'failed' };
  }
  const throttled = outcome.result === 'throttled';
  const dueAt = now + (throttled ? outcome.pauseMs : retryDelayMs(before));
  return { before, after: { ...after, dueAt }, state: 'retrying', throttled };
}

/** By age where throttling or a thread can hold a message up, so that a dead destination's backlog has an end. */
function isHopeless({ line, place, attemptCount, createdAt, revivedAt }: Message, now: number): boolean {
  if (line === undefined && place === undefined) return attemptCount >= MAX_ATTEMPTS;
  return now - (revivedAt ?? createdAt) >= MAX_RETRY_AGE_MS;
}
