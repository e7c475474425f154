// The senders are left out, so that a function that only writes messages does not load their libraries.
export { toAsciiAddress } from './address.ts';
export {
  type Destination,
  DESTINATION_SCHEMAS,
  findDestinationProblem,
  isSecretDestination,
  showDestination,
} from './destination.ts';
export { checkChannels, checkMail } from './health.ts';
export { DELIVERY_RETENTION_MS } from './outbox/layout.ts';
export type { ChannelName, MailContent, Receipt } from './message.ts';
export type { Link, Notice, Notification, PagerDutyNotice, Severity } from './notification.ts';
export { Outbox, WRITES_PER_NOTIFICATION } from './outbox/outbox.ts';
export { Suppressions } from './outbox/suppressions.ts';
export { countFailures, type FailureTotals } from './outbox/totals.ts';
