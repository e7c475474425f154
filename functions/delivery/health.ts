import { currentSettings } from '../configs/index.ts';
import type { HealthCheck } from '../platform/health.ts';
import type { Runtime } from '../platform/runtime.ts';
import { DAY_MS, HOUR_MS } from '../platform/time.ts';
import { CHANNEL_NAMES, type Message } from './message.ts';
import { DELIVERY_RETENTION_MS, type LaneName } from './outbox/layout.ts';
import { Lane } from './sending/lane.ts';
import { Lease } from './sending/lease.ts';

/** How many messages of each kind are looked at. */
const SAMPLE = 100;

interface Survey {
  readonly waiting: readonly Message[];
  readonly retrying: readonly Message[];
  readonly overdue: readonly Message[];
  readonly justFailed: readonly Message[];
}

async function survey(runtime: Runtime, name: LaneName): Promise<Survey> {
  const now = runtime.now();
  const lane = new Lane(runtime, name);
  // A failed message is due when it expires.
  const expiry = now + DELIVERY_RETENTION_MS;
  const [first, later, justFailed] = await Promise.all([
    lane.due(now + DAY_MS, SAMPLE),
    lane.dueBetween(now + 1, now + DAY_MS, SAMPLE),
    lane.dueBetween(expiry - DAY_MS + 1, expiry, SAMPLE),
  ]);
  const waiting = first.filter(({ state }) => state !== 'failed');
  const due = waiting.filter(({ dueAt }) => dueAt <= now);
  return {
    waiting,
    retrying: [...due, ...later].filter(({ state }) => state === 'retrying'),
    overdue: due.filter(({ dueAt, updatedAt }) => Math.max(dueAt, updatedAt) < now - HOUR_MS),
    justFailed,
  };
}

const count = ({ length }: readonly Message[]): string =>
  length === 1 ? '1 message' : `${length}${length >= SAMPLE ? ' or more' : ''} messages`;
const codesOf = (messages: readonly Message[]): string =>
  [...new Set(messages.map(({ attempts }) => attempts.at(-1)?.failure?.code))].join(', ');

function problemsIn({ retrying, overdue, justFailed }: Omit<Survey, 'waiting'>): string[] {
  return [
    retrying.length > 0 && `${count(retrying)} failed and will be retried (${codesOf(retrying)}).`,
    overdue.length > 0 && `${count(overdue)} fell due over an hour ago.`,
    justFailed.length > 0 && `${count(justFailed)} failed for good in the past day (${codesOf(justFailed)}).`,
  ].filter((problem) => typeof problem === 'string');
}

export const checkMail: HealthCheck = async (runtime) => {
  const [settings, { waiting, ...found }, lease] = await Promise.all([
    currentSettings(runtime),
    survey(runtime, 'mail'),
    new Lease(runtime, 'mail').read(),
  ]);
  const hasSender = settings['mail.sender'] !== null;

  return [
    !hasSender &&
      `No sender is set, so mail waits in the outbox (${count(waiting)}). Set mail.sender to an address verified in SES.`,
    settings['mail.link.base'] === null && 'No mail can be written until mail.link.base is set.',
    waiting.length > 0 &&
      lease?.pausedBy &&
      `SES is throttling mail (${lease.pausedBy}). Check mail.rate and the quota.`,
    ...problemsIn(hasSender ? found : { ...found, overdue: [] }),
  ].filter((problem) => typeof problem === 'string');
};

/** Every channel but mail. */
export const checkChannels: HealthCheck = async (runtime) => {
  const { retrying, overdue, justFailed } = await survey(runtime, 'http');
  return CHANNEL_NAMES.flatMap((name) => {
    const own = (messages: readonly Message[]): Message[] => messages.filter(({ channel }) => channel === name);
    const problems = problemsIn({ retrying: own(retrying), overdue: own(overdue), justFailed: own(justFailed) });
    return problems.map((problem) => `${name}: ${problem}`);
  });
};
