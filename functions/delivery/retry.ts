import { HOUR_MS, MINUTE_MS } from '../platform/time.ts';
import type { Outcome } from './channel.ts';
import type { DeliveryState, Message } from './message.ts';

/** About two weeks, as nearly all of them are an hour apart. */
export const MAX_ATTEMPTS = 340;
const ATTEMPTS_KEPT = 10;

export interface Settlement {
  readonly before: Message;
  readonly after: Message;
  readonly state: DeliveryState;
}

export function afterAttempt(before: Message, outcome: Outcome, now: number): Settlement {
  const attempt = { at: now, failure: outcome.result === 'sent' ? undefined : outcome.failure };
  const attempts = [...before.attempts, attempt].slice(-ATTEMPTS_KEPT);
  const after = { ...before, attempts, attemptCount: before.attemptCount + 1 };

  if (outcome.result === 'sent') return { before, after, state: 'sent' };
  if (outcome.result === 'refused' || after.attemptCount >= MAX_ATTEMPTS) return { before, after, state: 'failed' };
  const dueAt = now + Math.min(HOUR_MS, MINUTE_MS * 2 ** before.attemptCount);
  return { before, after: { ...after, dueAt }, state: 'retrying' };
}
