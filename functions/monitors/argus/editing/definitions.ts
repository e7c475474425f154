/** Builds alerts, triggers and notifications from what a request gives and what is stored, and checks them. */
import { ExpressionError, longestRange, parseAnnotationTarget, parseExpression } from '../../../metrics/index.ts';
import { type Caller, isOperator } from '../../../platform/caller.ts';
import { HttpError, quote } from '../../../platform/http/index.ts';
import { isRange } from '../../engine/condition.ts';
import { required, splitAtCommas } from '../../http/input.ts';
import { MAX_ANNOTATED_METRICS, MAX_NOTIFICATIONS_PER_ALERT, MAX_TRIGGERS_PER_ALERT } from '../../limits.ts';
import type { Destination } from '../../messages/destination.ts';
import type { Alert, Criterion, Entity, Notification, Trigger } from '../model.ts';
import { scheduleOf } from '../schedule.ts';
import { requireTemplate } from '../texts.ts';
import { type AlertInput, LABEL_FIELDS, type NotificationInput, type TriggerInput } from './inputs.ts';

/** Who makes an edit, and when. */
export interface Author {
  readonly caller: Caller;
  readonly now: number;
}

/** What is stored, or the ID for a new one. */
type Base<Stored> = Partial<Stored> & { readonly id: number };

export function entityOf(base: Base<Entity>, givenName: string | null | undefined, { caller, now }: Author): Entity {
  const name = required('name', givenName ?? base.name);
  requireTemplate('name', name);
  const { id, createdBy = caller.owner, createdDate = now } = base;
  return { id, name, createdBy, createdDate, modifiedBy: caller.owner, modifiedDate: now };
}

export function alertOf(base: Base<Alert>, input: AlertInput, author: Author): Alert {
  const { caller } = author;
  const ownerName = input.ownerName ?? base.ownerName ?? caller.owner;
  if (ownerName !== caller.owner && !isOperator(caller)) {
    throw new HttpError(403, 'Only an administrator with no subject prefix may name another owner.');
  }
  const alert: Alert = {
    ...entityOf(base, input.name, author),
    ownerName,
    expression: required('expression', input.expression ?? base.expression),
    cronEntry: required('cronEntry', input.cronEntry ?? base.cronEntry),
    timeZone: input.timeZone ?? base.timeZone ?? 'UTC',
    enabled: input.enabled ?? base.enabled ?? false,
    missingDataNotificationEnabled:
      input.missingDataNotificationEnabled ?? base.missingDataNotificationEnabled ?? false,
    shared: input.shared ?? base.shared ?? false,
    triggers: base.triggers ?? [],
    notifications: base.notifications ?? [],
    subjectPrefixes: base.subjectPrefixes ?? [],
  };
  scheduleOf(alert);
  // A stored expression may be beyond a newer limit, and its alert must still be able to be disabled.
  if (alert.expression !== base.expression) requireInertiaFits(alert.expression, alert.triggers, author.now);
  return alert;
}

export function criterionOf(base: Partial<Criterion>, input: TriggerInput): Criterion {
  const type = required('type', input.type ?? base.type);
  const threshold = input.threshold ?? base.threshold;
  const secondary = input.secondaryThreshold ?? base.secondaryThreshold;
  return {
    type,
    threshold: type === 'NO_DATA' ? (threshold ?? 0) : required('threshold', threshold),
    secondaryThreshold: isRange(type) ? required('secondaryThreshold', secondary) : (secondary ?? 0),
    inertia: input.inertia ?? base.inertia ?? 0,
  };
}

/** Also refuses an expression that cannot be parsed. */
export function requireInertiaFits(expression: string, triggers: readonly Criterion[], now: number): void {
  const longest = longestRange(parseExpression(expression), now);
  const tooLong = triggers.find(({ inertia }) => inertia > longest);
  if (!tooLong) return;
  throw new HttpError(400, `An inertia of ${tooLong.inertia} ms exceeds the expression's range of ${longest} ms.`);
}

export function withTrigger(alert: Alert, base: Base<Trigger>, input: TriggerInput, author: Author): Alert {
  const trigger = { ...entityOf(base, input.name, author), ...criterionOf(base, input) };
  requireInertiaFits(alert.expression, [trigger], author.now);
  return { ...alert, triggers: including(alert.triggers, trigger, 'trigger', MAX_TRIGGERS_PER_ALERT) };
}

export function withNotification(
  alert: Alert,
  base: Base<Notification> & { readonly notifierName: string; readonly destination: Destination },
  input: NotificationInput,
  author: Author,
): Alert {
  const orStored = (given: string | null | undefined, stored: string | null = null): string | null =>
    given === undefined ? stored : given;
  const notification: Notification = {
    ...entityOf(base, input.name, author),
    notifierName: base.notifierName,
    destination: base.destination,
    metricsToAnnotate: annotationTargetsIn(input.metricsToAnnotate ?? base.metricsToAnnotate ?? []),
    cooldownPeriod: input.cooldownPeriod ?? base.cooldownPeriod ?? 0,
    customText: orStored(input.customText, base.customText),
    emailSubject: orStored(input.emailSubject, base.emailSubject),
    severityLevel: input.severityLevel ?? base.severityLevel ?? 5,
    sractionable: input.sractionable ?? input.SRActionable ?? base.sractionable ?? false,
    enableClearNotification: input.enableClearNotification ?? base.enableClearNotification ?? true,
    triggersIds: base.triggersIds ?? [],
    labels: Object.fromEntries(LABEL_FIELDS.map((field) => [field, orStored(input[field], base.labels?.[field])])),
  };
  requireTemplate('customText', notification.customText);
  requireTemplate('emailSubject', notification.emailSubject);
  const notifications = including(alert.notifications, notification, 'notification', MAX_NOTIFICATIONS_PER_ALERT);
  return { ...alert, notifications };
}

/** Sets the links of one notification. */
export function withLinks(alert: Alert, notificationId: number, triggersIds: readonly number[]): Alert {
  const stranger = triggersIds.find((id) => !alert.triggers.some((trigger) => trigger.id === id));
  if (stranger !== undefined) throw new HttpError(400, `The alert has no trigger ${stranger} to link to.`);
  const links = { triggersIds: [...new Set(triggersIds)] };
  const notifications = alert.notifications.map((each) => (each.id === notificationId ? { ...each, ...links } : each));
  return { ...alert, notifications };
}

export function withoutTriggers(alert: Alert, isRemoved: (id: number) => boolean): Alert {
  return {
    ...alert,
    triggers: alert.triggers.filter(({ id }) => !isRemoved(id)),
    notifications: alert.notifications.map((each) => ({
      ...each,
      triggersIds: each.triggersIds.filter((id) => !isRemoved(id)),
    })),
  };
}

function including<Part extends Entity>(parts: readonly Part[], part: Part, noun: string, most: number): Part[] {
  const others = parts.filter(({ id }) => id !== part.id);
  if (others.some(({ name }) => name === part.name)) {
    throw new HttpError(400, `The alert already has a ${noun} named ${quote(part.name)}.`);
  }
  if (others.length >= most) throw new HttpError(400, `An alert has at most ${most} ${noun}s.`);
  return [...others, part].sort((a, b) => a.id - b.id);
}

function annotationTargetsIn(given: readonly string[]): string[] {
  const targets = splitAtCommas(given);
  if (targets.length > MAX_ANNOTATED_METRICS) {
    throw new HttpError(400, `metricsToAnnotate must have at most ${MAX_ANNOTATED_METRICS} items.`);
  }
  for (const target of targets) {
    try {
      parseAnnotationTarget(target);
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      throw new HttpError(400, `metricsToAnnotate has ${quote(target)}. ${error.message}`);
    }
  }
  return targets;
}
