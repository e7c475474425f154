import { inChunks } from '../../platform/async.ts';
import { expression, type Key, pack, type Packed, Table, unpack } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS, epochSeconds } from '../../platform/time.ts';
import { compareText, type Series } from '../series.ts';
import { decodeBlock, pointsOfSlot } from './block-codec.ts';
import { type BlockItem, type ManifestItem, manifestKeyIn } from './layout.ts';
import { hasExpired } from './retention.ts';

/** No longer than the shortest retention, so that a note never outlasts the blocks that it names. */
const NOTE_LIFETIME_MS = DAY_MS;
const BLOCKS_PER_NOTE = 40;
const NOTES_PER_PAGE = 25;
const PARTITION = 'arrivals';

/** What one push brought for one series. */
export interface Arrival extends Series {
  readonly arrivedAt: number;
}

/** Points to the blocks of a push, which costs far less than naming its series. */
interface NoteItem extends Key {
  readonly blocks: Packed<Key[]>;
  readonly expiresAt: number;
}

export const isFollowed = (scope: string): boolean => scope.startsWith('kafka.');

/** To be written after the blocks, and before the push is acknowledged. */
export function notesFor(blocks: readonly Key[], stamp: string, now: number): NoteItem[] {
  return inChunks(blocks, BLOCKS_PER_NOTE).map((chunk, i) => ({
    pk: PARTITION,
    sk: `${stamp}#${i}`,
    blocks: pack(chunk.map(({ pk, sk }) => ({ pk, sk }))),
    expiresAt: epochSeconds(now + NOTE_LIFETIME_MS),
  }));
}

/**
 * Hands over what has arrived in the `kafka.*` scopes, push by push and oldest first, until none is left or time is
 * up. A batch is forgotten only after `handle` returns, so it can come again, as it can to two followers at once.
 * What nobody takes is dropped after a day.
 */
export async function followArrivals(
  runtime: Runtime,
  handle: (arrivals: readonly Arrival[]) => Promise<void>,
  hasTime: () => boolean = () => true,
): Promise<void> {
  const table = new Table(runtime, 'series');
  // Notes are deleted rather than passed by a cursor, because pushes do not finish in the order of their stamps.
  for await (const note of table.query<NoteItem>({ where: expression`#pk = ${PARTITION}`, pageSize: NOTES_PER_PAGE })) {
    if (!hasTime()) return;
    const arrivals = hasExpired(note, runtime.now()) ? [] : await readArrivals(table, unpack(note.blocks));
    if (arrivals.length > 0) await handle(arrivals);
    await table.delete(note);
  }
}

async function readArrivals(table: Table, keys: readonly Key[]): Promise<Arrival[]> {
  const manifestKeys = [...new Set(keys.map(({ pk }) => pk))].map(manifestKeyIn);
  const [blocks, manifests] = await Promise.all([
    table.getMany<BlockItem>(keys),
    table.getMany<ManifestItem>(manifestKeys),
  ]);
  const membersByCohort = new Map(manifests.map(({ pk, members }) => [pk, unpack(members)]));
  return blocks
    .sort((a, b) => compareText(a.pk, b.pk) || compareText(a.sk, b.sk))
    .flatMap(({ pk, data, writtenAt }) => {
      const block = decodeBlock(data);
      return (membersByCohort.get(pk) ?? []).flatMap((heading, slot) => {
        const points = isFollowed(heading.scope) ? pointsOfSlot(block, slot) : [];
        return points.length > 0 ? [{ ...heading, points, arrivedAt: writtenAt }] : [];
      });
    });
}
