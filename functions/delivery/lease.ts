import { randomUUID } from 'node:crypto';
import { expression, ITEM_IS_NEW, type Key, succeeds, Table, type Write } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { MINUTE_MS } from '../platform/time.ts';
import { type LaneName, leaseKey } from './layout.ts';

const LEASE_MS = MINUTE_MS;
/** A step of work starts with at least this much of the lease left. */
const STEP_ALLOWANCE_MS = 50_000;

export interface LeaseItem {
  readonly holder: string;
  readonly until: number;
  /** Set when nobody is sending because the service asked for a pause: the code that it gave. */
  readonly pausedBy?: string;
}

/** Admits one sender to a lane at a time, which keeps the rates, and keeps two from sending the same message. */
export class Lease {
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
    this.#until = (await this.#put({ until })) ? until : 0;
    return this.#until > 0;
  }

  /** With a pause, nobody can take it until that is over. */
  async release(pause?: { readonly ms: number; readonly code: string }): Promise<void> {
    this.#until = 0;
    await this.#put({ until: pause ? this.#now() + pause.ms : 0, pausedBy: pause?.code });
  }

  /** Fails its transaction if another sender has taken over. */
  toCheck(): Write {
    return this.#table.toCheck(this.#key, expression`#holder = ${this.#holder}`);
  }

  #put(terms: Omit<LeaseItem, 'holder'>): Promise<boolean> {
    const isOurs = expression`${ITEM_IS_NEW} OR #until <= ${this.#now()} OR #holder = ${this.#holder}`;
    return succeeds(this.#table.put({ ...terms, holder: this.#holder, ...this.#key }, isOurs));
  }
}
