/** The keys of the outbox table. */
import { type Key, sortable } from '../../platform/dynamodb/index.ts';
import { DAY_MS } from '../../platform/time.ts';
import type { ChannelName, Delivery, Place } from '../message.ts';

/** How long the record of a delivery is kept, and the content of a failed one. */
export const DELIVERY_RETENTION_MS = 30 * DAY_MS;

/** Mail has one sender, and the channels that post over HTTP share another. */
export type LaneName = 'mail' | 'http';
const laneOf = (channel: ChannelName): LaneName => (channel === 'mail' ? 'mail' : 'http');

/** A lane's messages, by due time and then by destination. Its sender's stream trigger names this partition. */
export const waitingPartition = (lane: LaneName): string => `waiting#${lane}`;
export const waitingKey = ({ channel, dueAt, line, id }: Delivery): Key => ({
  pk: waitingPartition(laneOf(channel)),
  sk: [sortable(dueAt), ...(line === undefined ? [] : [line]), id].join('#'),
});

/** An item for each message of a thread that is not finished, in order. */
export const threadPartition = (thread: string): string => `thread#${thread}`;
export const placeKey = ({ thread, position }: Place): Key => ({ pk: threadPartition(thread), sk: position });
export const lastSentKey = (thread: string): Key => ({ pk: 'last-sent', sk: thread });

export const pauseKey = (line: string): Key => ({ pk: 'pause', sk: line });

/** The name in the vault of a message's destination. */
export const secretNameOf = (id: string): string => `delivery/${id}`;

export const TOTALS = 'totals';

/** A message that was sent or stopped. One that failed stays in its lane, whole, so that it can be retried. */
export const deliveryKey = (id: string): Key => ({ pk: 'delivery', sk: id });
export const leaseKey = (lane: LaneName): Key => ({ pk: 'lease', sk: lane });

export const SUPPRESSED = 'suppressed';
export const suppressionKey = (address: string): Key => ({ pk: SUPPRESSED, sk: address.toLowerCase() });
export const withdrawalKey = (consent: string): Key => ({ pk: 'withdrawn', sk: consent });
