import { randomUUID } from 'node:crypto';
import {
  ConditionFailedError,
  type Expression,
  expression,
  ITEM_IS_NEW,
  type Key,
  succeeds,
  Table,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import { type LaneName, leaseKey } from '../outbox/layout.ts';

const LEASE_MS = MINUTE_MS;
/** A step of work starts with at least this much of the lease left. */
const STEP_ALLOWANCE_MS = 50_000;
/** As many as a courier can have in hand. They fit in one item. */
const UNRECORDED_KEPT = 5000;

export interface LeaseItem {
  readonly holder: string;
  readonly until: number;
  /** Set when nobody is sending because the service asked for a pause: the code that it gave. */
  readonly pausedBy?: string;
  readonly unrecorded?: readonly string[];
}

/** Admits one sender to a lane at a time, which keeps the rates, and keeps two from sending the same message. */
export class Lease {
  /**
   * The IDs of messages that were sent while DynamoDB refused their record. They pass from holder to holder, as the
   * lease is the one item that a sender is sure to be able to write.
   */
  readonly unrecorded = new Set<string>();
  readonly #now: () => number;
  readonly #table: Table;
  readonly #key: Key;
  readonly #holder = randomUUID();
  #until = 0;

  constructor(runtime: Runtime, lane: LaneName) {
    this.#now = runtime.now;
    this.#table = new Table(runtime, 'outbox');
    this.#key = leaseKey(lane);
  }

  read(): Promise<LeaseItem | undefined> {
    return this.#table.get(this.#key);
  }

  /** Takes or renews it. False while another holds it. */
  async hold(): Promise<boolean> {
    if (this.#until - this.#now() >= STEP_ALLOWANCE_MS) return true;
    const until = this.#now() + LEASE_MS;
    const update = expression`SET #holder = ${this.#holder}, #until = ${until} REMOVE #pausedBy`;
    try {
      const { unrecorded = [] } = await this.#table.update<LeaseItem>(this.#key, update, this.#isAvailable());
      for (const id of unrecorded) this.unrecorded.add(id);
      this.#until = until;
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      this.#until = 0;
    }
    return this.#until > 0;
  }

  /** With a pause, nobody can take it until that is over. */
  async release(pause?: { readonly ms: number; readonly code: string }): Promise<void> {
    this.#until = 0;
    const item: LeaseItem = {
      holder: this.#holder,
      until: pause ? this.#now() + pause.ms : 0,
      pausedBy: pause?.code,
      unrecorded: [...this.unrecorded].slice(-UNRECORDED_KEPT),
    };
    await succeeds(this.#table.put({ ...item, ...this.#key }, this.#isAvailable()));
  }

  /** Fails its transaction if another sender has taken over. */
  toCheck(): Write {
    return this.#table.toCheck(this.#key, expression`#holder = ${this.#holder}`);
  }

  #isAvailable(): Expression {
    return expression`${ITEM_IS_NEW} OR #until <= ${this.#now()} OR #holder = ${this.#holder}`;
  }
}
