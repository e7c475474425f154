import { backOff, Mutex } from '../../platform/async.ts';
import { inRuns } from '../../platform/collections.ts';
import {
  expression,
  ITEM_IS_NEW,
  type Key,
  MAX_TRANSACTION_WRITES,
  sortable,
  succeeds,
  Table,
  transact,
} from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Lead, NewLead } from './lead.ts';

/** Each takes two writes, and the head one more. */
const LEADS_PER_TRANSACTION = Math.floor((MAX_TRANSACTION_WRITES - 1) / 2);
/** A larger lead counts as several, so that a transaction stays within its 4 MB. */
const BYTES_PER_LEAD = 70_000;
const PUBLISH_ATTEMPTS = 30;

/** Every write is conditional on the head, so a lead is never stored behind a cursor that has passed its place. */
export interface Head {
  readonly sequence: number;
  /** How many times a lead has been replaced. While this stands, the leads have only been added to. */
  readonly replacements: number;
  readonly arrivedAt: number;
}

interface LeadItem extends Key {
  /** A `Lead`, as JSON. */
  readonly lead: string;
}

type Place = Pick<Lead, 'sequence' | 'arrivedAt'>;

const LEADS = 'lead';
const HEAD_KEY: Key = { pk: 'head', sk: 'head' };
const leadKey = (sequence: number): Key => ({ pk: LEADS, sk: sortable(sequence) });
const placeKey = (id: Lead['id']): Key => ({ pk: `id#${id}`, sk: 'place' });
const leadOf = (item: LeadItem): Lead => JSON.parse(item.lead) as Lead;
const weightOf = (lead: NewLead): number => Math.max(1, Buffer.byteLength(JSON.stringify(lead)) / BYTES_PER_LEAD);

/** The leads in their order of arrival, and the place of each ID in that order. */
export class LeadStore {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #oneWriter = new Mutex();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'leads');
  }

  async head(): Promise<Head> {
    return (await this.#table.get<Head>(HEAD_KEY)) ?? { sequence: 0, replacements: 0, arrivedAt: 0 };
  }

  async find(id: string): Promise<Lead | undefined> {
    const place = await this.#table.get<Place>(placeKey(id));
    return place && (await this.at([place.sequence]))[0];
  }

  /** In no order. */
  async at(sequences: readonly number[]): Promise<Lead[]> {
    return (await this.#table.getMany<LeadItem>([...new Set(sequences)].map(leadKey))).map(leadOf);
  }

  /** From `through` back to the lead just above `after`. */
  async *backwards(through: number, after: number): AsyncGenerator<Lead, void> {
    if (through <= after) return;
    const where = expression`#pk = ${LEADS} AND #sk BETWEEN ${sortable(after + 1)} AND ${sortable(through)}`;
    for await (const item of this.#table.query<LeadItem>({ where, descending: true })) yield leadOf(item);
  }

  /** Adds or replaces by ID, so it is safe to repeat. It is atomic only for a few dozen leads at a time. */
  async publish(leads: readonly NewLead[]): Promise<void> {
    const lastOfEachId = new Map(leads.map((lead) => [String(lead.id), lead]));
    for (const chunk of inRuns([...lastOfEachId.values()], LEADS_PER_TRANSACTION, weightOf)) {
      for (let attempt = 1; !(await this.#oneWriter.run(() => this.#tryToPublish(chunk))); attempt += 1) {
        if (attempt === PUBLISH_ATTEMPTS) throw new HttpError(503, 'Too many are publishing at once. Try again.');
        await backOff(attempt);
      }
    }
  }

  async #tryToPublish(leads: readonly NewLead[]): Promise<boolean> {
    const head = await this.head();
    const known = await this.#table.getMany<Key & Place>(leads.map(({ id }) => placeKey(id)));
    const places = new Map(known.map(({ pk, sequence, arrivedAt }) => [pk, { sequence, arrivedAt }]));
    const arrivedAt = Math.max(this.#runtime.now(), head.arrivedAt);

    let { sequence } = head;
    const writes = leads.flatMap((given) => {
      const oldPlace = places.get(placeKey(given.id).pk);
      const place = oldPlace ?? { sequence: (sequence += 1), arrivedAt };
      const lead: Lead = { ...given, ...place, publishedAt: given.publishedAt ?? place.arrivedAt };
      const putLead = this.#table.toPut({ ...leadKey(lead.sequence), lead: JSON.stringify(lead) });
      return oldPlace ? [putLead] : [putLead, this.#table.toPut({ ...placeKey(lead.id), ...place })];
    });

    const next: Head = { sequence, replacements: head.replacements + places.size, arrivedAt };
    const unmoved = expression`${ITEM_IS_NEW} OR (#sequence = ${head.sequence} AND #replacements = ${head.replacements})`;
    return succeeds(transact(this.#runtime, [this.#table.toPut({ ...HEAD_KEY, ...next }, unmoved), ...writes]));
  }
}
