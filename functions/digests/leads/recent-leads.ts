import { Mutex } from '../../platform/async.ts';
import type { Keywords } from './keywords.ts';
import { isVisibleTo, type Lead, type Viewer } from './lead.ts';
import type { Head, LeadStore } from './lead-store.ts';
import { allows, type Sources } from './sources.ts';
import { WordIndex } from './word-index.ts';

export interface Capacity {
  readonly leads: number;
  /** Of names, descriptions and topics. */
  readonly characters: number;
}

/** What one search or one digest run looks through. Beyond it, the oldest leads are left out. */
const SEARCH_CAPACITY: Capacity = { leads: 100_000, characters: 30_000_000 };

export interface Search extends Viewer {
  readonly keywords: Keywords;
  readonly sources: Sources;
}

const textsOf = ({ name, description = '', topic = '' }: Lead): string[] => [name, description, topic];
const sizeOf = (lead: Lead): number => textsOf(lead).reduce((sum, text) => sum + text.length, 0);

/** An unbroken run of leads, ready to be searched. */
export class LeadIndex {
  /** Whether older leads were wanted and did not fit. */
  readonly truncated: boolean;
  readonly #leads: Lead[] = [];
  readonly #words = new WordIndex();

  constructor(truncated: boolean) {
    this.truncated = truncated;
  }

  add(lead: Lead): void {
    this.#leads.push(lead);
    this.#words.add(textsOf(lead));
  }

  /** In the order of arrival. */
  search(search: Search, isInRange: (lead: Lead) => boolean): Lead[] {
    const found: Lead[] = [];
    for (const position of this.#words.find(search.keywords)) {
      const lead = this.#leads[position];
      if (lead && isInRange(lead) && allows(search.sources, lead) && isVisibleTo(search, lead)) found.push(lead);
    }
    return found;
  }
}

type LeadSource = Pick<LeadStore, 'head' | 'backwards'>;

interface Loaded {
  readonly index: LeadIndex;
  readonly head: Head;
  readonly since: number;
  readonly room: Capacity;
}

/** Keeps the index while the function is warm. One read of the head says whether it is still right. */
export class RecentLeads {
  readonly #store: LeadSource;
  readonly #capacity: Capacity;
  readonly #oneLoad = new Mutex();
  #loaded: Loaded | undefined;

  constructor(store: LeadSource, capacity = SEARCH_CAPACITY) {
    this.#store = store;
    this.#capacity = capacity;
  }

  /** Holds the leads that arrived at or after `since`, and perhaps older ones. */
  arrivedSince(since: number): Promise<LeadIndex> {
    return this.#oneLoad.run(async () => {
      const head = await this.#store.head();
      this.#loaded = (await this.#extend(head, since)) ?? (await this.#load(head, since));
      return this.#loaded.index;
    });
  }

  async #extend(head: Head, since: number): Promise<Loaded | undefined> {
    const loaded = this.#loaded;
    if (!loaded || loaded.head.replacements !== head.replacements) return undefined;
    if (since < loaded.since || (loaded.index.truncated && since > loaded.since)) return undefined;

    const { leads, room, truncated } = await this.#read(head, loaded.head.sequence, -Infinity, loaded.room);
    if (truncated) return undefined;
    for (const lead of leads) loaded.index.add(lead);
    return { ...loaded, head, room };
  }

  async #load(head: Head, since: number): Promise<Loaded> {
    this.#loaded = undefined;
    const { leads, room, truncated } = await this.#read(head, 0, since, this.#capacity);
    const index = new LeadIndex(truncated);
    for (const lead of leads) index.add(lead);
    // Room to grow, or a full index would be read again for every new lead.
    const { leads: maxLeads, characters } = this.#capacity;
    return {
      index,
      head,
      since,
      room: { leads: room.leads + maxLeads / 10, characters: room.characters + characters / 10 },
    };
  }

  async #read(
    head: Head,
    after: number,
    since: number,
    capacity: Capacity,
  ): Promise<{ leads: Lead[]; room: Capacity; truncated: boolean }> {
    const leads: Lead[] = [];
    let room = capacity;
    for await (const lead of this.#store.backwards(head.sequence, after)) {
      if (lead.arrivedAt < since) break;
      const left = { leads: room.leads - 1, characters: room.characters - sizeOf(lead) };
      if (left.leads < 0 || left.characters < 0) return { leads: leads.reverse(), room, truncated: true };
      leads.push(lead);
      room = left;
    }
    return { leads: leads.reverse(), room, truncated: false };
  }
}
