/** Alerts as Argus's routes show them. */
import { createHash } from 'node:crypto';
import { nextRuns } from '../cron/index.ts';
import type { Alert, Entity, Notification, Trigger } from './model.ts';
import { scheduleOf } from './schedule.ts';

const RUNS_SHOWN = 5;

/** Argus numbers its users. Weir knows only their names, so the number is derived from the name. */
const userIdOf = (owner: string): number => createHash('sha256').update(owner).digest().readUIntBE(0, 6);

function showEntity({ id, name, createdBy, createdDate, modifiedBy, modifiedDate }: Entity): object {
  return { id, name, createdById: userIdOf(createdBy), createdDate, modifiedById: userIdOf(modifiedBy), modifiedDate };
}

export function showAlert(alert: Alert, now: number): object {
  const { expression, cronEntry, timeZone, enabled, missingDataNotificationEnabled, shared, ownerName } = alert;
  return {
    ...showEntity(alert),
    expression,
    cronEntry,
    timeZone,
    nextRuns: nextRuns(scheduleOf(alert), now, RUNS_SHOWN),
    enabled,
    missingDataNotificationEnabled,
    shared,
    ownerName,
    triggersIds: alert.triggers.map(({ id }) => id),
    notificationsIds: alert.notifications.map(({ id }) => id),
  };
}

export function showAlertMeta(alert: Alert): object {
  return { ...showEntity(alert), enabled: alert.enabled, shared: alert.shared, ownerName: alert.ownerName };
}

export function showTrigger(alert: Alert, trigger: Trigger): object {
  const { type, threshold, secondaryThreshold, inertia } = trigger;
  const linked = alert.notifications.filter(({ triggersIds }) => triggersIds.includes(trigger.id));
  const notificationIds = linked.map(({ id }) => id);
  return { ...showEntity(trigger), type, threshold, secondaryThreshold, inertia, alertId: alert.id, notificationIds };
}

export function showNotification(alert: Alert, notification: Notification): object {
  const { destination, labels, createdBy: _creator, modifiedBy: _modifier, ...fields } = notification;
  return {
    ...showEntity(notification),
    ...fields,
    ...labels,
    subscriptions: destination.recipients,
    alertId: alert.id,
  };
}
