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
export { DELIVERY_RETENTION_MS } from './layout.ts';
export type { ChannelName, MailContent, Receipt } from './message.ts';
export type { Link, Notice, Notification, PagerDutyNotice, Severity } from './notification.ts';
export { Outbox, WRITES_PER_NOTIFICATION } from './outbox.ts';
export { Suppressions } from './suppressions.ts';
export { countFailures, type FailureTotals } from './totals.ts';
