import { groupBy } from '../../../platform/collections.ts';
import { type Key, pack, type Packed, sortable, Table, unpack, type Write } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { epochSeconds } from '../../../platform/time.ts';
import type { Reading, WatchEvent } from '../../engine/watch.ts';
import { MAX_COMPONENTS, RECORDS_KEPT_MS } from '../../limits.ts';

interface WindowItem extends Key {
  readonly window: number;
  readonly components: Packed<string[]>;
}

/** For some windows of one trigger, the components that have fired. The revision of its state guards them. */
export class FiredWindows {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #triggerGuid: string;
  readonly #fired = new Map<number, Set<string>>();

  constructor(runtime: Runtime, triggerGuid: string) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
    this.#triggerGuid = triggerGuid;
  }

  async load(readings: readonly Reading[]): Promise<void> {
    const keys = [...new Set(readings.map(({ window }) => window))].map((window) => this.#keyOf(window));
    for (const { window, components } of await this.#table.getMany<WindowItem>(keys)) {
      this.#fired.set(window, new Set(unpack(components)));
    }
  }

  /** A window that is full counts as fired for every component. */
  readonly has = ({ key, window }: Reading, unrecorded: number): boolean => {
    const components = this.#fired.get(window);
    return components !== undefined && (components.has(key) || components.size + unrecorded >= MAX_COMPONENTS);
  };

  /** One write for each window. */
  toRecord(events: readonly WatchEvent[]): Write[] {
    const expiresAt = epochSeconds(this.#runtime.now() + RECORDS_KEPT_MS);
    const firings = events.filter(({ kind }) => kind === 'fired');
    return [...groupBy(firings, ({ window }) => window)].map(([window, fired]) => {
      const components = pack([...(this.#fired.get(window) ?? []), ...fired.map(({ key }) => key)]);
      return this.#table.toPut({ ...this.#keyOf(window), window, components, expiresAt });
    });
  }

  #keyOf(window: number): Key {
    return { pk: `fired#${this.#triggerGuid}`, sk: sortable(window) };
  }
}
