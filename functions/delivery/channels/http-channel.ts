import type { SettingValues } from '../../configs/index.ts';
import { isRetryableStatus, type OutboundReply, retryAfterMs } from '../../platform/outbound/index.ts';
import { DAY_MS } from '../../platform/time.ts';
import type { Outcome } from '../sending/attempt.ts';

const MIN_PAUSE_MS = 1000;
const MAX_PAUSE_MS = DAY_MS;

/** The body is JSON unless the headers say otherwise. */
export type Post = (url: string, body: string, headers?: Readonly<Record<string, string>>) => Promise<OutboundReply>;

/** One attempt at one message. */
export interface Posting {
  readonly id: string;
  /** The destination, with its secret. */
  readonly to: string;
  readonly payload: object;
  readonly settings: SettingValues;
  readonly post: Post;
  /** The pause to take if the service wants one and does not say how long. */
  readonly backOffMs: number;
  readonly now: () => number;
}

export interface Rate {
  readonly perSecond: number;
  readonly burst: number;
}

/** Its limits apply to each destination by itself. */
export interface HttpChannel {
  readonly rate?: Rate;
  readonly callsAtOnce: number;
  send(posting: Posting): Promise<Outcome>;
}

interface Reading {
  readonly service: string;
  /** The service's own name for the error. A reply can echo a secret, so nothing else of its body is kept. */
  readonly code?: string;
  /** @default 429 */
  readonly throttlesWith?: readonly number[];
}

export function outcomeOf(reply: OutboundReply, { now, backOffMs }: Posting, reading: Reading): Outcome {
  const { status } = reply;
  if (status >= 200 && status < 300) return { result: 'sent' };

  const { service, code, throttlesWith = [429] } = reading;
  const failure = { code: code ?? `HTTP ${status}`, reason: `${service} answered ${status}${code ? ` ${code}` : ''}.` };
  if (!isRetryableStatus(status)) return { result: 'refused', failure };

  const askedMs = retryAfterMs(reply, now());
  if (askedMs === undefined && !throttlesWith.includes(status)) return { result: 'retry', failure };
  const pauseMs = Math.min(MAX_PAUSE_MS, Math.max(MIN_PAUSE_MS, Math.ceil(askedMs ?? backOffMs)));
  return { result: 'throttled', failure, pauseMs };
}
