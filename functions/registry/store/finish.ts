import { inChunks, mapConcurrently } from '../../platform/async.ts';
import { expression, ITEM_EXISTS, succeeds, type Table } from '../../platform/dynamodb/index.ts';
import type { Invocation } from '../../platform/worker.ts';
import { readJsonBlob } from './blobs.ts';
import { readMarkers, type UnfinishedMarker } from './log.ts';
import { isDeferrable, type Mutation } from './mutations.ts';

const MUTATIONS_PER_STEP = 500;
const WRITES_IN_FLIGHT = 10;

/**
 * Brings the rows into line with deletes that were too large for one transaction. Readers allow for unfinished ones,
 * so nobody waits for this, and two runs at once only repeat each other.
 */
export async function finishDeletes(table: Table, { hasTime, log }: Invocation): Promise<void> {
  for (const marker of await readMarkers(table)) {
    if (!(await finish(table, marker, hasTime))) return;
    log.info('large write finished', { sequence: marker.sequence });
  }
}

async function finish(table: Table, marker: UnfinishedMarker, hasTime: () => boolean): Promise<boolean> {
  const mutations = (await readJsonBlob<Mutation[]>(table, marker.blob)).filter(isDeferrable);
  let done = marker.done ?? 0;
  for (const step of inChunks(mutations.slice(done), MUTATIONS_PER_STEP)) {
    if (!hasTime()) return false;
    await mapConcurrently(step, WRITES_IN_FLIGHT, (mutation) => succeeds(applyLate(table, mutation, marker.sequence)));
    done += step.length;
    await succeeds(table.update(marker, expression`SET #done = ${done}`, ITEM_EXISTS));
  }
  await table.delete(marker);
  return true;
}

function applyLate(table: Table, mutation: Mutation, sequence: number): Promise<unknown> {
  const notRewrittenSince = expression`#sequence < ${sequence}`;
  return mutation.op === 'remove'
    ? table.delete(mutation, notRewrittenSince)
    : table.update(mutation, expression`SET #deleted = ${true}, #sequence = ${sequence}`, notRewrittenSince);
}
