import {
  type Cluster,
  type ConfigEntry,
  type ConfigResource,
  KafkaAdmin,
  KafkaUnreachableError,
  type Obstacle,
} from '../kafka/index.ts';
import { inChunks, mapConcurrently } from '../platform/async.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { EntityStore } from './store.ts';

/** Keeps the worker's answer well within Lambda's 6 MB. */
const ENTITIES_PER_CALL = { all: 40, named: 200 } as const;
const CALLS_IN_FLIGHT = 4;

/** How brokers that have not started look. A wrong password or certificate is a fault, and is reported. */
const NOBODY_THERE: readonly Obstacle[] = ['name', 'port', 'timeout'];

/** Asks a cluster's brokers, if it has any to ask. */
export class Brokers {
  readonly admin: KafkaAdmin;
  readonly #store: EntityStore;

  constructor(runtime: Runtime, store: EntityStore) {
    this.admin = new KafkaAdmin(runtime);
    this.#store = store;
  }

  /**
   * Undefined for a cluster that names no brokers, or whose brokers have yet to answer for the first time. Once they
   * have, silence is an outage, and is thrown.
   */
  async ask<Answer>(cluster: Cluster, question: () => Promise<Answer>): Promise<{ answer: Answer } | undefined> {
    if (!cluster.connected) return undefined;
    const hasAnswered = (await this.#store.accountOf(cluster))?.hasAnswered;
    try {
      const answer = await question();
      if (!hasAnswered) await this.#store.noteAnswer(cluster);
      return { answer };
    } catch (error) {
      if (error instanceof KafkaUnreachableError && !hasAnswered && NOBODY_THERE.includes(error.obstacle))
        return undefined;
      throw error;
    }
  }

  /** Each entity's entries, or undefined for one that the cluster does not have. */
  async describe(
    { id }: Cluster,
    entities: readonly ConfigResource[],
    names?: readonly string[],
  ): Promise<(ConfigEntry[] | undefined)[]> {
    const chunks = inChunks(entities, ENTITIES_PER_CALL[names ? 'named' : 'all']);
    return (
      await mapConcurrently(chunks, CALLS_IN_FLIGHT, (chunk) => this.admin.describeConfigs(id, chunk, names))
    ).flat();
  }
}
