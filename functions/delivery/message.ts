import type { Key, Packed } from '../platform/dynamodb/index.ts';
import type { TableName } from '../platform/resources.ts';

/** It has no From: that is read from the settings at the moment of sending. */
export interface MailContent {
  readonly subject: string;
  readonly text: string;
  readonly html: string;
  /** Unsubscribes on POST. Given, it becomes the one-click headers. */
  readonly unsubscribeUrl?: string;
}

export const CHANNEL_NAMES = ['mail', 'slack', 'pagerduty', 'webhook', 'chatter'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** An item whose `deliveredAt` (ISO 8601) is set in the transaction that records the delivery. */
export interface Receipt extends Key {
  readonly table: TableName;
}

export interface Envelope {
  /** From `timeOrderedId`. */
  readonly id: string;
  readonly channel: ChannelName;
  /** What caused it, such as `digest`. */
  readonly kind: string;
  /** Whom it is for, fit to be shown to an operator. For mail, the address in ASCII. */
  readonly target: string;
  /** Names the recipient's agreement to it. Once that is withdrawn, the message is dropped. */
  readonly consent?: string;
  readonly receipt?: Receipt;
}

export interface NewMail extends Envelope {
  readonly channel: 'mail';
  readonly content: MailContent;
  /** Lets every message that is not bulk go first. */
  readonly bulk?: boolean;
}

export interface Failure {
  /** The service's name for the error. It holds no address and no secret. */
  readonly code: string;
  readonly reason: string;
}

export interface Attempt {
  readonly at: number;
  readonly failure?: Failure;
}

export const DELIVERY_STATES = ['waiting', 'retrying', 'sent', 'failed', 'stopped'] as const;
export type DeliveryState = (typeof DELIVERY_STATES)[number];

/** A place in a thread: a run of messages to one destination that must arrive in order. */
export interface Place {
  readonly thread: string;
  readonly position: string;
}

/** What is known of a message, apart from its content. */
export interface Delivery extends Envelope {
  readonly state: DeliveryState;
  readonly createdAt: number;
  readonly updatedAt: number;
  /** When an operator last asked for another try. */
  readonly revivedAt?: number;
  /** When the sender next looks at it: to send it or, once it has failed, to discard it. */
  readonly dueAt: number;
  readonly attemptCount: number;
  /** The latest few, oldest first. */
  readonly attempts: readonly Attempt[];
  /** A digest that tells destinations apart without their secrets. Mail has none. */
  readonly line?: string;
  readonly place?: Place;
}

/** A message that may yet be sent. */
export interface Message extends Delivery {
  /** `MailContent`, or the JSON to post. Null stands for content that was too large to keep. */
  readonly content: Packed<object | null>;
}
