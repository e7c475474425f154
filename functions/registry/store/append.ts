import { randomUUID } from 'node:crypto';
import { backOff } from '../../platform/async.ts';
import {
  ConditionFailedError,
  expression,
  ITEM_IS_NEW,
  MAX_TRANSACTION_WRITES,
  type Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Change } from '../change.ts';
import { type Blob, blobOf, chunksOf } from './blobs.ts';
import { entryKey, type LogEntry, markerKey, type StoredMutations, type UnfinishedMarker } from './log.ts';
import { applyMutation, type Mutation, type MutationSet } from './mutations.ts';

/** With the change, which is capped too, an entry stays under DynamoDB's 400 KB. */
const MAX_INLINE_BYTES = 200 * 1024;
/** After a failure that leaves the outcome open. The SDK has retries of its own within each. */
const ATTEMPTS = 3;

export interface Proposal {
  readonly change: Change;
  readonly mutations: MutationSet;
  readonly blobs: readonly Blob[];
}

/**
 * Tries to make the proposal the log's next entry. Says `lost` if another writer took that place, and `deferred` if
 * the entry is in but was too large for its deletes to be applied with it.
 */
export async function append(
  runtime: Runtime,
  table: Table,
  proposal: Proposal,
): Promise<'lost' | 'whole' | 'deferred'> {
  const { sequence } = proposal.change;
  const mutations = proposal.mutations.all();
  const chunks = proposal.blobs.flatMap(chunksOf).map((chunk) => table.toPut(chunk));
  const json = JSON.stringify(mutations);
  const fits =
    1 + chunks.length + mutations.length <= MAX_TRANSACTION_WRITES && Buffer.byteLength(json) <= MAX_INLINE_BYTES;

  const { stored, writes } = fits
    ? { stored: { mutations: json }, writes: mutations.map((mutation) => toWrite(table, mutation, sequence)) }
    : await stage(table, mutations, sequence);
  const change = JSON.stringify(proposal.change);
  const entry: LogEntry = { ...entryKey(sequence), ...stored, sequence, nonce: randomUUID(), change };

  const won = await claim(runtime, entry.nonce, [table.toPut(entry, ITEM_IS_NEW), ...chunks, ...writes]);
  if (!won) return 'lost';
  return fits ? 'whole' : 'deferred';
}

/** Writes ahead what is harmless without its commit, and leaves the deletes for later under a marker. */
async function stage(
  table: Table,
  mutations: readonly Mutation[],
  sequence: number,
): Promise<{ stored: StoredMutations; writes: Write[] }> {
  const blob = blobOf(mutations);
  const hints = mutations.flatMap((each) => (each.op === 'hint' ? (applyMutation(each, 0, undefined) ?? []) : []));
  await table.putMany([...chunksOf(blob), ...hints]);

  const marker: UnfinishedMarker = { ...markerKey(sequence), sequence, blob: blob.digest };
  const puts = mutations.filter(({ op }) => op === 'put').map((mutation) => toWrite(table, mutation, sequence));
  return { stored: { blob: blob.digest }, writes: [table.toPut(marker), ...puts] };
}

function toWrite(table: Table, mutation: Mutation, sequence: number): Write {
  if (mutation.op === 'soft-delete') {
    return table.toUpdate(mutation, expression`SET #deleted = ${true}, #sequence = ${sequence}`);
  }
  const row = applyMutation(mutation, sequence, undefined);
  return row ? table.toPut(row) : table.toDelete(mutation);
}

/** Repeats the very same transaction until it is known whose entry is in the log, so a lost reply adds nothing. */
async function claim(runtime: Runtime, nonce: string, writes: readonly Write[]): Promise<boolean> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      await transact(runtime, writes);
      return true;
    } catch (error) {
      if (error instanceof ConditionFailedError) return error.current?.nonce === nonce;
      if (attempt === ATTEMPTS) throw error;
      await backOff(attempt);
    }
  }
}
