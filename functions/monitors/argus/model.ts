import { type Caller, isOperator } from '../../platform/caller.ts';
import { COMPARISONS } from '../engine/condition.ts';
import type { Destination } from '../messages/destination.ts';

export const TRIGGER_TYPES = [...COMPARISONS, 'NO_DATA'] as const;

export interface Entity {
  readonly id: number;
  readonly name: string;
  readonly createdBy: string;
  readonly createdDate: number;
  readonly modifiedBy: string;
  readonly modifiedDate: number;
}

export interface Criterion {
  readonly type: (typeof TRIGGER_TYPES)[number];
  readonly threshold: number;
  readonly secondaryThreshold: number;
  readonly inertia: number;
}

export interface Trigger extends Entity, Criterion {}

export interface Notification extends Entity {
  /** As it was given: long or short. */
  readonly notifierName: string;
  readonly destination: Destination;
  readonly metricsToAnnotate: readonly string[];
  readonly cooldownPeriod: number;
  readonly customText: string | null;
  readonly emailSubject: string | null;
  readonly severityLevel: number;
  readonly sractionable: boolean;
  readonly enableClearNotification: boolean;
  readonly triggersIds: readonly number[];
  /** Fields that Argus has for an in-house notifier. They are kept, and have no effect. */
  readonly labels: Readonly<Record<string, string | null>>;
}

/** An alert is stored whole, with its triggers and notifications. */
export interface Alert extends Entity {
  readonly ownerName: string;
  readonly expression: string;
  readonly cronEntry: string;
  readonly timeZone: string;
  readonly enabled: boolean;
  readonly missingDataNotificationEnabled: boolean;
  readonly shared: boolean;
  readonly triggers: readonly Trigger[];
  readonly notifications: readonly Notification[];
  /** Of every key that has edited it. Its messages show only the subjects that all of them may see. */
  readonly subjectPrefixes: readonly string[];
}

export const mayEdit = (caller: Caller, alert: Alert): boolean =>
  alert.ownerName === caller.owner || isOperator(caller);
export const mayRead = (caller: Caller, alert: Alert): boolean => alert.shared || mayEdit(caller, alert);

export const secretNameOf = (notificationId: number): string => `notification/${notificationId}`;
