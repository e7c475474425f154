import { expression, type Key, Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds } from '../../platform/time.ts';
import type { Message, Place } from '../message.ts';
import { DELIVERY_RETENTION_MS, lastSentKey, placeKey, threadPartition, waitingKey } from '../outbox/layout.ts';

/** A bare key while its message is in the lane, and the message itself while that is held back. */
type PlaceItem = Key | (Key & Message);

/**
 * Keeps each thread in order. Only its first message may be sent. The others leave the lane, and so cost nothing
 * however long they wait; each comes back in the transaction that finishes the one before it.
 */
export class Threads {
  readonly #table: Table;
  /** Those seen with more than one message. Finishing a message of any other needs no second look. */
  readonly #crowded = new Set<string>();

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'outbox');
  }

  async mustWait(place: Place): Promise<boolean> {
    const [first, second] = await this.#firstTwo(place);
    if (second) this.#crowded.add(place.thread);
    return first !== undefined && first.sk < place.position;
  }

  toHoldBack(message: Message, place: Place): Write {
    return this.#table.toPut({ ...message, ...placeKey(place) });
  }

  /** Takes a finished message out of its thread, and lets the next one go. */
  async toLeave(place: Place): Promise<Write[]> {
    const others = this.#crowded.has(place.thread) ? await this.#firstTwo(place) : [];
    const next = others.find(({ sk }) => sk !== place.position);
    const leave = this.#table.toDelete(placeKey(place));
    if (!next || !('content' in next)) return [leave];
    return [
      leave,
      this.#table.toPut({ pk: next.pk, sk: next.sk }),
      this.#table.toPut({ ...next, ...waitingKey(next) }),
    ];
  }

  /** By this, a failed message that an operator retries is known to have been overtaken. */
  toMarkSent({ thread, position }: Place, now: number): Write {
    const expiresAt = epochSeconds(now + DELIVERY_RETENTION_MS);
    return this.#table.toPut({ ...lastSentKey(thread), position, expiresAt });
  }

  #firstTwo({ thread }: Place): Promise<PlaceItem[]> {
    return this.#table.list({ where: expression`#pk = ${threadPartition(thread)}` }, 2);
  }
}
