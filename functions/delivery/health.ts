import { currentSettings } from '../configs/index.ts';
import { expression, Table } from '../platform/dynamodb/index.ts';
import type { HealthCheck } from '../platform/health.ts';
import { DAY_MS, HOUR_MS } from '../platform/time.ts';
import { Lane } from './lane.ts';
import { FAILED } from './layout.ts';
import type { Message } from './message.ts';

/** How many messages of each kind are looked at. */
const SAMPLE = 100;

const count = ({ length }: readonly Message[]): string =>
  length === 1 ? '1 message' : `${length}${length === SAMPLE ? ' or more' : ''} messages`;
const codesOf = (messages: readonly Message[]): string =>
  [...new Set(messages.map(({ attempts }) => attempts.at(-1)?.failure?.code))].join(', ');

export const checkMail: HealthCheck = async (runtime) => {
  const now = runtime.now();
  const lane = new Lane(runtime, 'mail');
  const [settings, waiting, lease, failed] = await Promise.all([
    currentSettings(runtime),
    lane.due(now + DAY_MS, SAMPLE),
    lane.lease(),
    new Table(runtime, 'outbox').list<Message>({ where: expression`#pk = ${FAILED}`, descending: true }, SAMPLE),
  ]);
  const hasSender = settings['mail.sender'] !== null;
  const retrying = waiting.filter(({ attemptCount }) => attemptCount > 0);
  const overdue = waiting.filter(({ dueAt, createdAt }) => Math.max(dueAt, createdAt) < now - HOUR_MS);
  const justFailed = failed.filter(({ attempts }) => attempts.some(({ at }) => at > now - DAY_MS));

  return [
    !hasSender &&
      `No sender is set, so mail waits in the outbox (${count(waiting)}). Set mail.sender to an address verified in SES.`,
    settings['mail.link.base'] === null && 'No mail can be written until mail.link.base is set.',
    waiting.length > 0 &&
      lease?.pausedBy &&
      `SES is throttling mail (${lease.pausedBy}). Check mail.rate and the quota.`,
    retrying.length > 0 && `${count(retrying)} failed and will be retried (${codesOf(retrying)}).`,
    hasSender && overdue.length > 0 && `${count(overdue)} fell due over an hour ago.`,
    justFailed.length > 0 && `${count(justFailed)} failed for good in the past day (${codesOf(justFailed)}).`,
  ].filter((problem) => typeof problem === 'string');
};
