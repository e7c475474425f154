import { type Key, pack, type Packed, Table, unpack, type Write } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { entryKey } from '../../store/agenda.ts';
import type { KafkaEvent } from '../model.ts';

const keyOf = (id: string): Key => entryKey({ at: 0, kind: 'events', id });

export const actionOfParcel = (id: string): string => id.slice(0, id.indexOf('/'));

/**
 * Events on their way from a trigger to an action. A trigger's transaction could not hold the messages of all its
 * actions, so it leaves each a parcel, which the action removes in the transaction that sends or holds the events.
 * Parcels are entries of the agenda, and the revision of the action's state guards them.
 */
export class Inbox {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'monitors');
  }

  async get(id: string): Promise<KafkaEvent[] | undefined> {
    const parcel = await this.#table.get<{ events: Packed<KafkaEvent[]> }>(keyOf(id));
    return parcel && unpack(parcel.events);
  }

  toSend(actionGuid: string, events: readonly KafkaEvent[]): Write[] {
    return events.slice(0, 1).map((first) => this.toLeave(`${actionGuid}/${first.id}`, events));
  }

  /** Leaves these events in the parcel, or removes it if there are none. */
  toLeave(id: string, events: readonly KafkaEvent[]): Write {
    if (events.length === 0) return this.#table.toDelete(keyOf(id));
    return this.#table.toPut({ ...keyOf(id), events: pack(events) });
  }
}
