import type { Receipt } from '../../delivery/index.ts';
import { expression, type Key, pack, type Packed, Table, unpack, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime } from '../../platform/time.ts';
import type { AlertDefinition } from '../alerts/alert.ts';
import type { Lead } from '../leads/lead.ts';

export interface SendName {
  readonly alertId: string;
  /** Sorts by time. It is also the ID of the mail in the outbox. */
  readonly sendId: string;
}

interface NewSend extends SendName {
  /** As it was at the time. */
  readonly alert: AlertDefinition;
  readonly link: string;
}

export interface Send extends NewSend {
  /** The leads' sequences, each as its distance from the one before, so that 10,000 take a few kilobytes. */
  readonly leadGaps: Packed<number[]>;
  /** ISO 8601. The outbox sets it once the mail has gone; until then the send is not reported. */
  readonly deliveredAt?: string;
}

const KIND = 'send';
/** At higher levels zlib searches long among small numbers, and saves little. */
const GAPS_LEVEL = 4;
const partitionOf = (alertId: string): string => `alert#${alertId}`;
const sendKey = ({ alertId, sendId }: SendName): Key => ({ pk: partitionOf(alertId), sk: sendId });

export const receiptFor = (name: SendName): Receipt => ({ table: 'sent_alerts', ...sendKey(name) });

/** The sequences of a send's leads, in the order of arrival. */
export function sequencesOf({ leadGaps }: Send): number[] {
  let sequence = 0;
  return unpack(leadGaps).map((gap) => (sequence += gap));
}

/** The record of every digest. It outlives the alert. */
export class SendStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'sent_alerts');
  }

  /** `leads` are in the order of arrival. */
  toAdd(send: NewSend, leads: readonly Lead[]): Write {
    const leadGaps = pack(
      leads.map(({ sequence }, i) => sequence - (leads[i - 1]?.sequence ?? 0)),
      GAPS_LEVEL,
    );
    return this.#table.toPut({ ...send, leadGaps, kind: KIND, ...sendKey(send) });
  }

  find(name: SendName): Promise<Send | undefined> {
    return this.#table.get(sendKey(name));
  }

  /** Oldest first, delivered or not. */
  ofAlert(alertId: string): AsyncIterable<Send> {
    return this.#table.query({ where: expression`#pk = ${partitionOf(alertId)}` });
  }

  /** Of every alert, from `start` up to but not including `end`. The latest may be missing for a moment. */
  deliveredBetween(start: number, end: number): AsyncIterable<Send> {
    const where = expression`#kind = ${KIND} AND #deliveredAt BETWEEN ${isoTime(start)} AND ${isoTime(end - 1)}`;
    return this.#table.query({ index: 'by_delivery', where });
  }
}
