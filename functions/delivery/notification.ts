import type { Destination } from './destination.ts';
import type { ChannelName, MailContent } from './message.ts';

export type Severity = 'critical' | 'error' | 'warning' | 'info';

export interface Link {
  readonly label: string;
  readonly url: string;
}

/** Plain text of any length. Each channel escapes it and cuts it to fit, keeping the title and the links. */
export interface Notice {
  readonly title: string;
  readonly lines: readonly string[];
  readonly links: readonly Link[];
  readonly severity: Severity;
}

export interface PagerDutyNotice extends Notice {
  readonly action: 'trigger' | 'resolve';
  /** Shared by a trigger and its resolve. One that is too long for PagerDuty is hashed. */
  readonly dedupKey: string;
  /** What has the problem, such as a series. @default Weir */
  readonly source?: string;
}

export interface NoticeByChannel {
  readonly mail: MailContent;
  readonly slack: Notice;
  readonly pagerduty: PagerDutyNotice;
  /** The JSON body. */
  readonly webhook: object;
  readonly chatter: Notice;
}

interface NotificationOn<Name extends ChannelName> extends Destination<Name> {
  /** From `timeOrderedId`, and new for each destination. `/weir/v1/deliveries/{id}` shows what became of it. */
  readonly id: string;
  /** What caused it, such as `alert`, `all-clear` or `test`. */
  readonly kind: string;
  /**
   * Messages with the same thread and destination arrive in the order in which they were written, so give an alarm
   * and its all-clear the same one. PagerDuty's thread is always the `dedupKey`.
   */
  readonly thread?: string;
  readonly content: NoticeByChannel[Name];
}

/** One message to one destination. */
export type Notification = { [Name in ChannelName]: NotificationOn<Name> }[ChannelName];
