/** Request bodies. A field that is left out keeps its value, and those that only answers have are ignored. */
import * as z from 'zod/mini';
import { HttpError, quote } from '../../../platform/http/index.ts';
import { MAX_SCHEDULE_LENGTH } from '../../cron/index.ts';
import { decimal, flag, listOf, name, oneOf, text, whole } from '../../http/input.ts';
import {
  MAX_ANNOTATED_METRICS,
  MAX_DESTINATION_LENGTH,
  MAX_NAME_LENGTH,
  MAX_NOTIFICATIONS_PER_ALERT,
  MAX_RECIPIENTS,
  MAX_SUBJECT_LENGTH,
  MAX_TEXT_LENGTH,
  MAX_TRIGGERS_PER_ALERT,
} from '../../limits.ts';
import type { Destination } from '../../messages/destination.ts';
import { TRIGGER_TYPES } from '../model.ts';

const LONGEST_ANNOTATED_METRIC = 1000;
const LONG_NAME_PREFIX = 'com.salesforce.dva.argus.service.alert.notifier.';

const CHANNELS = new Map<string, Destination['channel']>([
  ['email', 'mail'],
  ['audit', 'audit'],
  ['callback', 'webhook'],
  ['webhook', 'webhook'],
  ['chatter', 'chatter'],
  ['gus', 'chatter'],
  ['slack', 'slack'],
  ['pagerduty', 'pagerduty'],
]);

export const LABEL_FIELDS = ['articleNumber', 'eventName', 'elementName', 'productTag'] as const;
const label = z.nullish(text(MAX_NAME_LENGTH));

export const alertInput = z.object({
  name: z.nullish(name),
  expression: z.nullish(z.string()),
  cronEntry: z.nullish(text(MAX_SCHEDULE_LENGTH)),
  timeZone: z.nullish(text(MAX_NAME_LENGTH)),
  enabled: z.nullish(flag),
  missingDataNotificationEnabled: z.nullish(flag),
  shared: z.nullish(flag),
  ownerName: z.nullish(name),
});

export const triggerInput = z.object({
  name: z.nullish(name),
  type: z.nullish(oneOf(TRIGGER_TYPES)),
  threshold: z.nullish(decimal),
  secondaryThreshold: z.nullish(decimal),
  inertia: z.nullish(whole(0)),
  notificationIds: z.nullish(listOf(whole(1), MAX_NOTIFICATIONS_PER_ALERT)),
});

export const notificationInput = z.object({
  name: z.nullish(name),
  notifierName: z.nullish(text(MAX_NAME_LENGTH)),
  subscriptions: z.nullish(listOf(text(MAX_DESTINATION_LENGTH), MAX_RECIPIENTS)),
  metricsToAnnotate: z.nullish(listOf(text(LONGEST_ANNOTATED_METRIC), MAX_ANNOTATED_METRICS)),
  cooldownPeriod: z.nullish(whole(0)),
  customText: z.nullish(text(MAX_TEXT_LENGTH)),
  emailSubject: z.nullish(text(MAX_SUBJECT_LENGTH)),
  severityLevel: z.nullish(whole(1, 5)),
  sractionable: z.nullish(flag),
  SRActionable: z.nullish(flag),
  enableClearNotification: z.nullish(flag),
  triggersIds: z.nullish(listOf(whole(1), MAX_TRIGGERS_PER_ALERT)),
  articleNumber: label,
  eventName: label,
  elementName: label,
  productTag: label,
});

export type AlertInput = z.infer<typeof alertInput>;
export type TriggerInput = z.infer<typeof triggerInput>;
export type NotificationInput = z.infer<typeof notificationInput>;

export function channelOf(notifierName: string): Destination['channel'] {
  const short = notifierName.startsWith(LONG_NAME_PREFIX) ? notifierName.slice(LONG_NAME_PREFIX.length) : notifierName;
  const channel = CHANNELS.get(short.replace(/Notifier$/, '').toLowerCase());
  if (channel) return channel;
  const known = 'email, audit, callback, chatter, slack or pagerduty, or the Argus class of one';
  throw new HttpError(400, `There is no notifier ${quote(notifierName)}. notifierName must be ${known}.`);
}
