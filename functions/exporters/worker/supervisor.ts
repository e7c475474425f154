import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE_MS } from '../../platform/time.ts';
import { type Exporter, stateOf } from '../exporter.ts';
import { Outage } from './failures.ts';
import { Lease, LEASE_MS } from './lease.ts';
import type { Services } from './services.ts';
import { runShift } from './shift.ts';

const POLL_MS = 250;
const FIRST_BACKOFF_MS = 200;
const LONGEST_BACKOFF_MS = 1000;
/** Waiting is billed, so a longer outage is tried only at each tick and each new change. */
const EAGER_RETRY_MS = 5 * MINUTE_MS;

interface Shift {
  readonly lease: Lease;
  readonly ended: Promise<void>;
  hasEnded: boolean;
}

interface Retry {
  readonly revision: string;
  readonly failures: number;
  dueAt: number;
}

/** Another invocation's lease. */
interface Sighting {
  readonly heartbeat: string;
  readonly since: number;
  readonly hasMoved: boolean;
}

/** What keeps this invocation from ending, for one exporter. */
type Need = 'nothing' | 'shift' | 'watch' | 'retry' | 'more time';

/**
 * Runs the exporters side by side. A stream wakes one invocation at a time, so for as long as this one is busy with
 * any exporter, it also looks for new work for the others.
 */
export class Supervisor {
  readonly #services: Services;
  readonly #id = randomUUID();
  readonly #shifts = new Map<string, Shift>();
  readonly #retries = new Map<string, Retry>();
  readonly #sightings = new Map<string, Sighting>();

  constructor(services: Services) {
    this.#services = services;
  }

  async run(): Promise<void> {
    const { runtime, store } = this.#services;
    try {
      while (!runtime.host?.isStopping()) {
        const needs = await this.#dispatch();
        const endings = [...this.#shifts.values()].map(({ ended }) => ended);
        if (endings.length > 0 || needs.has('watch')) await Promise.race([sleep(POLL_MS), ...endings]);
        else if (needs.has('more time')) return await store.wakeWorker();
        else if (needs.has('retry')) await this.#rest();
        else return;
      }
    } finally {
      for (const { lease } of this.#shifts.values()) lease.interrupt();
      await Promise.all([...this.#shifts.values()].map(({ ended }) => ended));
    }
  }

  async #dispatch(): Promise<Set<Need>> {
    // Before the read, so that a change that came as a shift was ending is seen.
    for (const [id, { hasEnded }] of this.#shifts) if (hasEnded) this.#shifts.delete(id);
    const exporters = (await this.#services.store.list()).filter(({ paused }) => !paused);

    for (const { lease } of this.#shifts.values()) {
      const isCurrent = exporters.some(({ revision }) => revision === lease.exporter.revision);
      // A call that hangs must not cost the lease, nor outlast it.
      if (isCurrent) void lease.keep().catch(() => lease.interrupt());
      else lease.interrupt();
    }
    if (exporters.length === 0) return new Set();
    const head = await this.#services.feed.head();
    return new Set(await Promise.all(exporters.map((exporter) => this.#attend(exporter, head))));
  }

  async #attend(exporter: Exporter, head: number): Promise<Need> {
    const { runtime, store, hasTime } = this.#services;
    if (this.#shifts.has(exporter.id)) return 'shift';
    const isSettled = stateOf(exporter) === 'RUNNING' && exporter.trace === '' && exporter.heartbeat === undefined;
    if (isSettled && exporter.offset === head) return 'nothing';

    const need = this.#waitForHolder(exporter) ?? this.#waitForRetry(exporter);
    if (need === 'nothing') return need;
    if (!hasTime()) return 'more time';
    if (need) return need;

    const askedAt = runtime.elapsed();
    const acquired = await store.acquire(exporter, this.#id);
    if (!acquired) return 'watch';
    this.#start(new Lease(this.#services, acquired, askedAt));
    return 'shift';
  }

  /** A holder that shows it is alive will see the new work itself. */
  #waitForHolder({ id, heartbeat }: Exporter): Need | undefined {
    const now = this.#services.runtime.elapsed();
    const before = this.#sightings.get(id);
    if (heartbeat === undefined) return void this.#sightings.delete(id);

    const sighting = before?.heartbeat === heartbeat ? before : { heartbeat, since: now, hasMoved: !!before };
    this.#sightings.set(id, sighting);
    if (now - sighting.since >= LEASE_MS) return undefined;
    return sighting.hasMoved ? 'nothing' : 'watch';
  }

  /** Each invocation tries once. Only the one that tried last stays to try again. */
  #waitForRetry({ id, revision, worker, failingSince }: Exporter): Need | undefined {
    const { runtime } = this.#services;
    const retry = this.#retries.get(id);
    if (retry?.revision !== revision) return undefined;
    const isLeftToOthers =
      failingSince !== null && (worker !== this.#id || runtime.now() - failingSince > EAGER_RETRY_MS);
    if (isLeftToOthers) return 'nothing';
    return runtime.elapsed() < retry.dueAt ? 'retry' : undefined;
  }

  #start(lease: Lease): void {
    const { id, name } = lease.exporter;
    const ended = runShift(this.#services, lease)
      .catch((error: unknown) => {
        this.#services.log.error('exporter failed', error, { exporter: name });
        return new Outage('The outcome could not be stored.');
      })
      .then((outage) => {
        if (outage) this.#planRetry(lease.exporter, outage);
        else this.#retries.delete(id);
        shift.hasEnded = true;
      });
    const shift: Shift = { lease, ended, hasEnded: false };
    this.#shifts.set(id, shift);
  }

  #planRetry({ id, revision }: Exporter, { retryAfterMs }: Outage): void {
    const failures = this.#retries.get(id)?.failures ?? 0;
    const waitMs = Math.max(retryAfterMs, Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** failures));
    this.#retries.set(id, { revision, failures: failures + 1, dueAt: this.#services.runtime.elapsed() + waitMs });
  }

  async #rest(): Promise<void> {
    const { host } = this.#services.runtime;
    const outcome = await (host ? host.rest(POLL_MS) : sleep(POLL_MS));
    if (outcome === 'roused') for (const retry of this.#retries.values()) retry.dueAt = 0;
  }
}
