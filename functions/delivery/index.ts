// The channels are left out, so that a function that only writes messages does not load their libraries.
export { toAsciiAddress } from './address.ts';
export { checkMail } from './health.ts';
export { DELIVERY_RETENTION_MS } from './layout.ts';
export type { MailContent, Receipt } from './message.ts';
export { Outbox } from './outbox.ts';
export { Suppressions } from './suppressions.ts';
