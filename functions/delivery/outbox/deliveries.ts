import {
  ConditionFailedError,
  expression,
  ITEM_EXISTS,
  ITEM_IS_NEW,
  Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Delivery, DeliveryState, Place } from '../message.ts';
import { DELIVERY_RETENTION_MS, deliveryKey, lastSentKey, placeKey, waitingKey } from './layout.ts';

const INDEX = 'by_state';
const UNFINISHED = ['waiting', 'retrying', 'failed'] as const;

/** Deliveries as an operator sees them. A message is one item wherever it is kept, and an index finds it there. */
export class Deliveries {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'outbox');
  }

  /** Newest first. */
  async list(states: readonly DeliveryState[], before: string | undefined, limit: number): Promise<Delivery[]> {
    const pages = states.map((state) => {
      const all = expression`#state = ${state}`;
      const where = before ? expression`${all} AND #id < ${before}` : all;
      return this.#table.list<Delivery>({ index: INDEX, where, descending: true }, limit);
    });
    return this.#current((await Promise.all(pages)).flat())
      .sort((a, b) => (a.id < b.id ? 1 : -1))
      .slice(0, limit);
  }

  async get(id: string): Promise<Delivery> {
    const unfinished = await Promise.all(
      UNFINISHED.map((state) =>
        this.#table.list<Delivery>({ index: INDEX, where: expression`#state = ${state} AND #id = ${id}` }),
      ),
    );
    // Read last, so that a message which is sent meanwhile is not missed.
    const finished = await this.#table.get<Delivery>(deliveryKey(id));
    const [found] = this.#current(finished ? [finished] : unfinished.flat());
    if (!found) throw new HttpError(404, `There is no delivery ${quote(id)}.`);
    return found;
  }

  /** Puts a failed message back. Unless forced, not once a later one of its thread has been sent. */
  async retry(id: string, force: boolean): Promise<Delivery> {
    const failed = await this.get(id);
    if (failed.state !== 'failed')
      throw new HttpError(409, `Only a failed delivery can be retried; this one is ${failed.state}.`);

    const now = this.#runtime.now();
    // The index holds whole items, so the content comes along.
    const revived: Delivery = { ...failed, state: 'waiting', dueAt: 0, updatedAt: now, revivedAt: now };
    try {
      await transact(this.#runtime, [
        this.#table.toDelete(waitingKey(failed), ITEM_EXISTS),
        this.#table.toPut({ ...revived, ...waitingKey(revived) }),
        ...(failed.place ? this.#toRejoin(failed.place, force) : []),
      ]);
      return revived;
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      if (error.index === 0) throw new HttpError(409, 'The delivery has just been retried.');
      throw new HttpError(
        409,
        'A later message about the same problem has been sent, so this one would arrive out of order. ' +
          'Add force=true to send it all the same.',
      );
    }
  }

  #toRejoin(place: Place, force: boolean): Write[] {
    const isNotOvertaken = expression`${ITEM_IS_NEW} OR #position < ${place.position}`;
    const check = this.#table.toCheck(lastSentKey(place.thread), isNotOvertaken);
    return [this.#table.toPut(placeKey(place)), ...(force ? [] : [check])];
  }

  /** The index lags, so it can hold a message in two states for a moment, and one that has expired. */
  #current(found: readonly Delivery[]): Delivery[] {
    const keptSince = this.#runtime.now() - DELIVERY_RETENTION_MS;
    const kept = found.filter(
      ({ state, updatedAt }) => state === 'waiting' || state === 'retrying' || updatedAt > keptSince,
    );
    return [...new Map(kept.sort((a, b) => a.updatedAt - b.updatedAt).map((each) => [each.id, each])).values()];
  }
}
