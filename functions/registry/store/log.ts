import { type Expression, expression, type Key, sortable, type Table } from '../../platform/dynamodb/index.ts';
import type { Change } from '../change.ts';

const LOG = 'log';
/** Sorts after every entry, so that the query for new entries brings these markers along. */
const UNFINISHED = 'unfinished#';

/** Either the mutations as JSON or, when they exceed one transaction, the digest of a blob that holds them. */
export type StoredMutations = { readonly mutations: string } | { readonly blob: string };

/** The write that puts an entry in the log is the moment at which its change happens. */
export type LogEntry = Key &
  StoredMutations & {
    readonly sequence: number;
    /** Lets a writer recognise its own entry after a lost reply. */
    readonly nonce: string;
    /** A `Change`, as JSON. */
    readonly change: string;
  };

/** Says that some of an entry's mutations have yet to reach their rows. */
export interface UnfinishedMarker extends Key {
  readonly sequence: number;
  readonly blob: string;
  /** How many of them have. */
  readonly done?: number;
}

export const entryKey = (sequence: number): Key => ({ pk: LOG, sk: sortable(sequence) });
export const markerKey = (sequence: number): Key => ({ pk: LOG, sk: UNFINISHED + sortable(sequence) });

export const isEntry = (item: LogEntry | UnfinishedMarker): item is LogEntry => !item.sk.startsWith(UNFINISHED);
export const changeOf = (entry: LogEntry): Change => JSON.parse(entry.change) as Change;

const isAfter = (sequence: number): Expression => expression`#pk = ${LOG} AND #sk > ${sortable(sequence)}`;

/** The entries after `sequence` in order, then every marker. */
export function readLogAfter(table: Table, sequence: number, limit?: number): Promise<(LogEntry | UnfinishedMarker)[]> {
  return table.list({ where: isAfter(sequence) }, limit);
}

/** The same, fetched only as far as it is read. */
export function streamLogAfter(table: Table, sequence: number): AsyncGenerator<LogEntry | UnfinishedMarker> {
  return table.query({ where: isAfter(sequence) });
}

/** The entries before `sequence`, newest first. */
export function readLogBefore(table: Table, sequence: number, limit: number): Promise<LogEntry[]> {
  return table.list({ where: expression`#pk = ${LOG} AND #sk < ${sortable(sequence)}`, descending: true }, limit);
}

export function readMarkers(table: Table): Promise<UnfinishedMarker[]> {
  return table.list({ where: expression`#pk = ${LOG} AND begins_with(#sk, ${UNFINISHED})` });
}
