import { oncePerRuntime, type Runtime } from '../../platform/runtime.ts';
import type { Cluster } from '../clusters/cluster.ts';
import { KafkaUnreachableError } from '../errors.ts';

const TIMEOUT_STANDS_MS = 15_000;

interface Timeout {
  readonly revision: string;
  readonly until: number;
  readonly error: KafkaUnreachableError;
}

/** Spares calls that come in quick succession, as when a clock is stepped, from each waiting for a silent cluster. */
class RecentTimeouts {
  readonly #runtime: Runtime;
  readonly #byCluster = new Map<string, Timeout>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  async unlessSilent({ id, revision }: Cluster, contact: () => Promise<unknown>): Promise<void> {
    const last = this.#byCluster.get(id);
    if (last?.revision === revision && this.#runtime.elapsed() < last.until) throw last.error;
    this.#byCluster.delete(id);
    try {
      await contact();
    } catch (error) {
      if (error instanceof KafkaUnreachableError && error.obstacle === 'timeout') {
        this.#byCluster.set(id, { revision, until: this.#runtime.elapsed() + TIMEOUT_STANDS_MS, error });
      }
      throw error;
    }
  }

  forget({ id }: Cluster): void {
    this.#byCluster.delete(id);
  }
}

export const recentTimeouts = oncePerRuntime((runtime) => new RecentTimeouts(runtime));
