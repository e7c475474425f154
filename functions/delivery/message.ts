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

interface ContentByChannel {
  readonly mail: MailContent;
}

export type ChannelName = keyof ContentByChannel;
export type Content<Name extends ChannelName> = ContentByChannel[Name];

/** An item whose `deliveredAt` (ISO 8601) is set in the transaction that records the delivery. */
export interface Receipt extends Key {
  readonly table: TableName;
}

interface Envelope<Name extends ChannelName> {
  /** From `timeOrderedId`. */
  readonly id: string;
  readonly channel: Name;
  /** What caused it, such as `digest`. */
  readonly kind: string;
  /** Whom it is for, fit to be shown to an operator. For mail, the address in ASCII. */
  readonly target: string;
  /** Names the recipient's agreement to it. Once that is withdrawn, the message is dropped. */
  readonly consent?: string;
  readonly receipt?: Receipt;
}

export interface NewMessage<Name extends ChannelName = ChannelName> extends Envelope<Name> {
  readonly content: Content<Name>;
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

/** A message in the outbox. */
export interface Message<Name extends ChannelName = ChannelName> extends Envelope<Name> {
  readonly content: Packed<Content<Name>>;
  readonly createdAt: number;
  readonly dueAt: number;
  readonly attemptCount: number;
  /** The latest few, oldest first. */
  readonly attempts: readonly Attempt[];
}

export type DeliveryState = 'sent' | 'retrying' | 'failed' | 'stopped';

/** What has become of a message that the sender has taken up. It does not hold the content. */
export interface Delivery extends Omit<Message, 'content'> {
  readonly state: DeliveryState;
  readonly updatedAt: number;
}
