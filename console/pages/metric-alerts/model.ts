import type { Caller } from '../../../functions/platform/caller.ts';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { type Resource, useLoad } from '../../api/use-load.ts';
import { may } from '../../app/session.ts';
import { formatValue } from '../../chart/data.ts';
import type { Threshold } from '../../chart/plot.tsx';
import { describeDuration } from '../../components/durations.ts';
import type { Crumb } from '../../components/index.ts';

export const TYPES = {
  GREATER_THAN: 'Greater than',
  GREATER_THAN_OR_EQ: 'At least',
  LESS_THAN: 'Less than',
  LESS_THAN_OR_EQ: 'At most',
  EQUAL: 'Equal to',
  NOT_EQUAL: 'Not equal to',
  BETWEEN: 'Between',
  NOT_BETWEEN: 'Not between',
  NO_DATA: 'No data',
};

/** `to` names what the notifier's subscriptions are. */
export const NOTIFIERS = {
  email: { label: 'Email', to: 'Email addresses', isSecret: false },
  slack: { label: 'Slack', to: 'Slack webhook URL', isSecret: true },
  pagerduty: { label: 'PagerDuty', to: 'Routing key', isSecret: true },
  callback: { label: 'Webhook', to: 'Webhook URL', isSecret: true },
  chatter: { label: 'Chatter', to: 'Group IDs', isSecret: false },
  audit: { label: 'Audit record only', to: undefined, isSecret: false },
};
export type Notifier = keyof typeof NOTIFIERS;

export interface Alert {
  readonly id: number;
  readonly name: string;
  readonly ownerName: string;
  readonly expression: string;
  readonly cronEntry: string;
  readonly timeZone: string;
  readonly nextRuns: readonly number[];
  readonly enabled: boolean;
  readonly shared: boolean;
  readonly missingDataNotificationEnabled: boolean;
}

export interface Criterion {
  readonly name: string;
  readonly type: keyof typeof TYPES;
  readonly threshold: number;
  readonly secondaryThreshold: number;
  readonly inertia: number;
}

export interface Trigger extends Criterion {
  readonly id: number;
  readonly notificationIds: readonly number[];
}

export interface Notification {
  readonly id: number;
  readonly name: string;
  readonly notifierName: string;
  readonly subscriptions: readonly string[];
  readonly metricsToAnnotate: readonly string[];
  readonly cooldownPeriod: number;
  readonly customText: string | null;
  readonly emailSubject: string | null;
  readonly severityLevel: number;
  readonly enableClearNotification: boolean;
  readonly triggersIds: readonly number[];
}

export interface Whole {
  readonly alert: Alert;
  readonly triggers: readonly Trigger[];
  readonly notifications: readonly Notification[];
}

export const LIST_CRUMB: Crumb = { label: 'Metric alerts', href: 'metric-alerts' };
export const hrefOf = ({ id }: Pick<Alert, 'id'>): string => `metric-alerts/${id}`;

export function useAlert(id: string): Resource<Whole> {
  const base = path`/alerts/${id}`;
  return useLoad(base, async () => {
    const [alert, triggers, notifications] = await Promise.all([
      api.get<Alert>(base),
      api.get<Trigger[]>(`${base}/triggers`),
      api.get<Notification[]>(`${base}/notifications`),
    ]);
    return { alert, triggers, notifications };
  });
}

export const mayEdit = (caller: Caller, { ownerName }: Pick<Alert, 'ownerName'>): boolean =>
  may(caller, 'operator') || (may(caller, 'writer') && caller.owner === ownerName);

export const isRange = (type: Criterion['type']): boolean => type === 'BETWEEN' || type === 'NOT_BETWEEN';

function levelsOf({ type, threshold, secondaryThreshold }: Criterion): number[] {
  return type === 'NO_DATA' ? [] : isRange(type) ? [threshold, secondaryThreshold] : [threshold];
}

export function thresholdsOf(criteria: readonly Criterion[]): Threshold[] {
  return criteria.flatMap((each) => levelsOf(each).map((value) => ({ value, label: each.name })));
}

export function describeCriterion(criterion: Criterion): string {
  const lasting = criterion.inertia > 0 ? ` for ${describeDuration(criterion.inertia)}` : '';
  return `${TYPES[criterion.type]} ${levelsOf(criterion).map(formatValue).join(' and ')}`.trim() + lasting;
}

/** A notifier may be stored under its Argus class name, or an alias. */
export function notifierOf(notifierName: string): Notifier {
  const short = notifierName.replace(/^.*\.|Notifier$/g, '').toLowerCase();
  return short === 'gus' ? 'chatter' : short === 'webhook' ? 'callback' : (short as Notifier);
}

/** A new notification starts with it, and a backtest assumes it while the alert has none. */
export const USUAL_COOLDOWN_MS = 15 * 60_000;

export function cooldownOf(notifications: readonly { readonly cooldownPeriod: number }[]): number {
  return notifications.length === 0 ? USUAL_COOLDOWN_MS : Math.min(...notifications.map((each) => each.cooldownPeriod));
}
