import { setTimeout } from 'node:timers/promises';
import type { Runtime } from '../../platform/runtime.ts';
import type { Invocation } from '../../platform/worker.ts';
import { Lane } from '../sending/lane.ts';
import { Lease } from '../sending/lease.ts';
import { Ledger } from '../sending/ledger.ts';
import { Lines } from './lines.ts';
import type { Switchboard } from './switchboard.ts';

/** The stream starts no invocation while this one runs, so it looks for new messages as often as the stream would. */
const SWEEP_GAP_MS = 250;
/** How often finished calls are recorded. */
const NAP_MS = 10;

/**
 * One invocation's turn at sending to Slack, PagerDuty, webhooks and Chatter. The calls run side by side and nothing
 * waits for one. The outbox is read and written in a single sequence, so no read is older than a record.
 */
export class Courier {
  readonly #runtime: Runtime;
  readonly #invocation: Invocation;
  readonly #switchboard: Switchboard;
  readonly #lane: Lane;
  readonly #lease: Lease;
  readonly #ledger: Ledger;

  constructor(runtime: Runtime, invocation: Invocation, switchboard: Switchboard) {
    this.#runtime = runtime;
    this.#invocation = invocation;
    this.#switchboard = switchboard;
    this.#lane = new Lane(runtime, 'http');
    this.#lease = new Lease(runtime, 'http');
    this.#ledger = new Ledger(runtime, invocation.log, 'http', this.#lease);
  }

  async work(): Promise<void> {
    this.#switchboard.rates.forgetIdle();
    // Looks again after each release: a message may have come whose own invocation found the lease taken.
    while (await this.#hasWork()) {
      if (!this.#invocation.hasTime()) return this.#lane.wakeSender();
      if (!(await this.#lease.hold())) return;
      const lines = new Lines(this.#switchboard, this.#runtime.now);
      try {
        await this.#drain(lines);
      } finally {
        await lines.close();
        await this.#record(lines).finally(() => this.#lease.release());
      }
    }
  }

  async #hasWork(): Promise<boolean> {
    for await (const page of this.#lane.sendable(() => false)) if (page.length > 0) return true;
    return false;
  }

  async #drain(lines: Lines): Promise<void> {
    const { elapsed } = this.#runtime;
    for (;;) {
      const startedAt = elapsed();
      if (!(await this.#sweep(lines))) return;
      if (lines.isEmpty) return this.#lease.unrecorded.clear();
      // A long sweep earns a long gap, which bounds what a stuck backlog costs in reads.
      const nextSweepAt = elapsed() + Math.max(SWEEP_GAP_MS, elapsed() - startedAt);
      if (!(await this.#recordUntil(lines, () => lines.isEmpty || elapsed() >= nextSweepAt))) return;
    }
  }

  /** Passes once over what is due, and takes in hand all that there is room for. False when it is cut short. */
  async #sweep(lines: Lines): Promise<boolean> {
    for await (const page of this.#lane.sendable((message) => lines.isFull(message))) {
      for (const message of await this.#ledger.admit(lines.choose(page))) lines.add(message);
      if (!(await this.#recordUntil(lines, () => lines.hasRoom))) return false;
    }
    return true;
  }

  /** False when the courier has to stop first. */
  async #recordUntil(lines: Lines, isDone: () => boolean): Promise<boolean> {
    while (this.#invocation.hasTime() && (await this.#lease.hold())) {
      await this.#record(lines);
      if (isDone()) return true;
      await setTimeout(NAP_MS);
    }
    return false;
  }

  async #record(lines: Lines): Promise<void> {
    const settlements = lines.takeFinished();
    await this.#ledger.record(settlements);

    const pauses = new Map<string, number>();
    for (const { after, throttled } of settlements) {
      if (throttled && after.line) pauses.set(after.line, Math.max(after.dueAt, pauses.get(after.line) ?? 0));
    }
    for (const [line, until] of pauses) await this.#lane.pause(line, until);
    for (const { before } of settlements) lines.letGo(before);
  }
}
