/** The keys of the outbox table. */
import { type Key, sortable } from '../platform/dynamodb/index.ts';
import { DAY_MS } from '../platform/time.ts';
import type { ChannelName, Message } from './message.ts';

/** How long the record of a delivery is kept, and the content of a failed one. */
export const DELIVERY_RETENTION_MS = 30 * DAY_MS;

/** A channel's messages, in the order in which they are due. The sender's stream trigger names this prefix. */
export const waitingPartition = (channel: ChannelName): string => `waiting#${channel}`;
export const waitingKey = ({ channel, dueAt, id }: Message): Key => ({
  pk: waitingPartition(channel),
  sk: `${sortable(dueAt)}#${id}`,
});

/** Whole messages that were given up on, so that they can be put back. */
export const FAILED = 'failed';

export const deliveryKey = (id: string): Key => ({ pk: 'delivery', sk: id });
export const leaseKey = (channel: ChannelName): Key => ({ pk: 'lease', sk: channel });

export const SUPPRESSED = 'suppressed';
export const suppressionKey = (address: string): Key => ({ pk: SUPPRESSED, sk: address.toLowerCase() });
export const withdrawalKey = (consent: string): Key => ({ pk: 'withdrawn', sk: consent });
