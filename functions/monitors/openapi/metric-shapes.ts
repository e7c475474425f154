import * as z from 'zod/mini';
import { epochMs, named, noted, texts } from '../../platform/openapi.ts';
import { alertInput, LABEL_FIELDS, notificationInput, triggerInput } from '../argus/editing/inputs.ts';
import { JOB_STATUSES } from '../argus/journal.ts';
import { type Criterion, TRIGGER_TYPES } from '../argus/model.ts';
import type { Texts } from '../argus/texts.ts';

named('MetricAlertRequest', alertInput);
named('MetricTriggerRequest', triggerInput);
named('NotificationRequest', notificationInput);

const ids = z.array(z.int());
const entity = {
  id: z.int(),
  name: z.string(),
  createdById: z.int(),
  createdDate: epochMs,
  modifiedById: z.int(),
  modifiedDate: epochMs,
};

export const alertMeta = named(
  'MetricAlertSummary',
  z.object({ ...entity, enabled: z.boolean(), shared: z.boolean(), ownerName: z.string() }),
);

export const alert = named(
  'MetricAlert',
  z.extend(alertMeta, {
    expression: z.string(),
    cronEntry: z.string(),
    timeZone: z.string(),
    nextRuns: z.array(epochMs),
    missingDataNotificationEnabled: z.boolean(),
    triggersIds: ids,
    notificationsIds: ids,
  }),
);

export const trigger = named(
  'MetricTrigger',
  z.object({
    ...entity,
    type: z.enum(TRIGGER_TYPES),
    threshold: z.number(),
    secondaryThreshold: z.number(),
    inertia: noted(z.int(), 'For how many milliseconds the condition must hold.'),
    alertId: z.int(),
    notificationIds: ids,
  }) satisfies z.ZodMiniType<Criterion>,
);

export const notification = named(
  'Notification',
  z.object({
    ...entity,
    notifierName: z.string(),
    subscriptions: noted(texts, 'With secrets hidden.'),
    metricsToAnnotate: texts,
    cooldownPeriod: noted(z.int(), 'In milliseconds.'),
    customText: z.nullable(z.string()),
    emailSubject: z.nullable(z.string()),
    severityLevel: z.int(),
    sractionable: z.boolean(),
    enableClearNotification: z.boolean(),
    triggersIds: ids,
    alertId: z.int(),
    ...Object.fromEntries(LABEL_FIELDS.map((field) => [field, z.nullable(z.string())])),
  }),
);

const record = { message: z.string(), hostName: z.string(), entityId: z.int() };
export const auditRecord = z.object({ createdDate: epochMs, ...record });
export const evaluation = z.object({
  creationTime: epochMs,
  ...record,
  jobStatus: z.enum(JOB_STATUSES),
  executionTime: z.number(),
});

const event = z.object({
  time: epochMs,
  event: z.enum(['fired', 'recovered', 'vanished']),
  trigger: z.string(),
  series: z.string(),
  value: z.optional(z.number()),
  valueTime: z.optional(epochMs),
});
export const backtest = z.object({
  start: epochMs,
  end: epochMs,
  evaluations: z.int(),
  events: z.array(event),
  truncated: z.boolean(),
});

export const preview = z.object({
  alertName: z.string(),
  triggerName: z.string(),
  notificationName: z.string(),
  customText: z.string(),
  emailSubject: z.string(),
  notes: texts,
}) satisfies z.ZodMiniType<Texts>;
