import { createHash } from 'node:crypto';
import { pack, sortable } from '../../platform/dynamodb/index.ts';
import { timeOrderedId } from '../../platform/time.ts';
import { toAsciiAddress } from '../address.ts';
import { chatterPayload, pagerDutyPayload, slackPayload } from '../channels/payloads.ts';
import { showDestination } from '../destination.ts';
import type { Envelope, Message, Place } from '../message.ts';
import type { Notification } from '../notification.ts';

/** After compression. A DynamoDB item holds 400 KB. */
export const MAX_CONTENT_BYTES = 350 * 1024;

/** Content that is too large fails its own delivery, where that is seen, and not the caller's transaction. */
export function newMessage(envelope: Envelope, content: object, now: number): Message {
  const packed = pack(content);
  return {
    ...envelope,
    content: packed.length > MAX_CONTENT_BYTES ? pack(null) : packed,
    state: 'waiting',
    createdAt: now,
    updatedAt: now,
    // Due since the epoch, a message sorts ahead of any backlog.
    dueAt: 0,
    attemptCount: 0,
    attempts: [],
  };
}

export function messageFor(notification: Notification, now: number): Message {
  const { id, kind, channel, to } = notification;
  const target = channel === 'mail' ? (toAsciiAddress(to) ?? to) : showDestination(notification);
  const line = digestOf(channel, to);
  const thread = notification.channel === 'pagerduty' ? notification.content.dedupKey : notification.thread;
  return {
    ...newMessage({ id, kind, channel, target }, payloadOf(notification, now), now),
    line: channel === 'mail' ? undefined : line,
    place: thread === undefined ? undefined : placeAtEnd(digestOf(line, thread), now),
  };
}

function payloadOf({ channel, to, content }: Notification, now: number): object {
  if (channel === 'slack') return slackPayload(content);
  if (channel === 'pagerduty') return pagerDutyPayload(content, now);
  return channel === 'chatter' ? chatterPayload(to, content) : content;
}

/** Real time breaks ties, which a frozen clock makes even across a restart. */
const placeAtEnd = (thread: string, now: number): Place => ({
  thread,
  position: sortable(now) + timeOrderedId(Date.now()),
});

const digestOf = (...parts: string[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 24);
