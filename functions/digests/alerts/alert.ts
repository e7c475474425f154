import { randomBytes } from 'node:crypto';
import { toAsciiAddress } from '../../delivery/index.ts';
import type { Caller } from '../../platform/caller.ts';
import { FREQUENCIES, type Frequency } from './frequency.ts';

export const ALERT_ID_PATTERN = /^[\da-f]{20}$/;

/** Random, so that ranges of IDs share the alerts out evenly. */
export const newAlertId = (): string => randomBytes(10).toString('hex');

/** What its owner saved. A send keeps a copy of this. */
export interface AlertDefinition {
  readonly id: string;
  readonly owner: string;
  readonly filter: string;
  /** Pairs, because a group may have any name, `__proto__` included. */
  readonly sources: readonly (readonly [group: string, choice: string | null])[];
  readonly frequencyName: Frequency;
  /** As it was given. */
  readonly recipient: string;
  /** The recipient in ASCII and lower case, by which addresses are compared. */
  readonly address: string;
  /** That of the key that saved it. */
  readonly subjectPrefix?: string;
}

export interface LastSend {
  /** The time of the run that made it. */
  readonly at: number;
  /** The sequence of the last lead that had arrived by then. */
  readonly through: number;
}

export interface Alert extends AlertDefinition {
  readonly createdAt: number;
  /** Rises with every edit and every send. */
  readonly revision: number;
  readonly lastSend?: LastSend;
}

export function definitionOf(alert: AlertDefinition): AlertDefinition {
  const { id, owner, filter, sources, frequencyName, recipient, address, subjectPrefix } = alert;
  return { id, owner, filter, sources, frequencyName, recipient, address, subjectPrefix };
}

/** A key with a prefix does not see an alert that reaches beyond it, or that alert's sends, even of its own owner. */
export function belongsTo(caller: Caller, { owner, subjectPrefix = '' }: AlertDefinition): boolean {
  return owner === caller.owner && subjectPrefix.startsWith(caller.subjectPrefix ?? '');
}

export function describeAlert(alert: AlertDefinition): object {
  return {
    id: alert.id,
    user_id: alert.owner,
    filter: alert.filter,
    recipient: alert.recipient,
    frequency: FREQUENCIES.indexOf(alert.frequencyName),
    sources: Object.fromEntries(alert.sources),
    subject_prefix: alert.subjectPrefix,
  };
}

/** The address to send to. It keeps the case of the part before the @, which a mail server may care about. */
export function mailTargetOf({ recipient, address }: AlertDefinition): string {
  return toAsciiAddress(recipient) ?? address;
}
