import { type Cluster, KafkaRefusedError, KafkaUnreachableError, listClusters } from '../../kafka/index.ts';
import { writeSeries } from '../../metrics/index.ts';
import { mapConcurrently } from '../../platform/async.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Invocation } from '../../platform/worker.ts';
import { Brokers } from '../brokers.ts';
import { type Account, deliveryOf, EntityStore } from '../store.ts';
import { Courier } from './courier.ts';
import { isDrift, type Survey, survey } from './drift.ts';

const CLUSTERS_IN_FLIGHT = 10;

/** Sends the brokers what they have yet to get, and measures drift. It never undoes a change made by someone else. */
export class Keeper {
  readonly #runtime: Runtime;
  readonly #store: EntityStore;
  readonly #brokers: Brokers;
  readonly #courier: Courier;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#store = new EntityStore(runtime);
    this.#brokers = new Brokers(runtime, this.#store);
    this.#courier = new Courier(runtime, this.#store, this.#brokers);
  }

  async tend({ hasTime, log }: Invocation): Promise<void> {
    // In this order, or a cluster made in between would have an account and seem deleted.
    const accounts = new Map((await this.#store.accounts()).map((account) => [account.incarnation, account]));
    const clusters = await listClusters(this.#runtime);

    let hasFailed = false;
    await mapConcurrently(clusters, CLUSTERS_IN_FLIGHT, async (cluster) => {
      if (!cluster.connected || !hasTime()) return;
      try {
        await this.#tendCluster(cluster, accounts.get(cluster.incarnation), hasTime);
      } catch (error) {
        // Collection reports a cluster that does not answer. Here it means only that there is no data.
        if (error instanceof KafkaUnreachableError) return;
        if (error instanceof KafkaRefusedError) {
          log.warn('brokers refuse to describe their configuration', { cluster: cluster.id, reason: error.reason });
          return;
        }
        log.error('configuration not checked', error, { cluster: cluster.id });
        hasFailed = true;
      }
    });

    for (const { incarnation } of clusters) accounts.delete(incarnation);
    for (const account of accounts.values()) await this.#store.close(account, hasTime);
    if (hasFailed) throw new Error("A cluster's configuration could not be checked");
  }

  async #tendCluster(cluster: Cluster, account: Account | undefined, hasTime: () => boolean): Promise<void> {
    if (!account?.hasAnswered) {
      const asked = await this.#brokers.ask(cluster, () => this.#brokers.admin.describeCluster(cluster.id));
      if (!asked) return;
    }
    if (account?.entities === undefined) return;

    const sets = await this.#store.setsOf(cluster);
    const flying = sets.filter((set) => deliveryOf(set).flight);
    for (const set of flying) if (hasTime()) await this.#courier.finishAbandoned(cluster, set);

    let found = await survey(this.#store, this.#brokers, cluster, flying.length > 0 ? undefined : sets);
    const due = found.present.filter((set) => deliveryOf(set).waiting.length > 0 && !deliveryOf(set).flight);
    for (const set of due) if (hasTime()) await this.#courier.sendWaiting(cluster, set);
    if (due.length > 0) found = await survey(this.#store, this.#brokers, cluster);
    await this.#record(cluster, found);
  }

  async #record({ id }: Cluster, { differences }: Survey): Promise<void> {
    const time = Math.floor(this.#runtime.now() / MINUTE_MS) * MINUTE_MS;
    const counts = {
      config_drift: differences.filter(isDrift).length,
      config_waiting: differences.filter(({ state }) => state === 'waiting' || state === 'refused').length,
    };
    await writeSeries(
      this.#runtime,
      Object.entries(counts).map(([metric, value]) => ({
        scope: 'kafka.cluster',
        metric,
        tags: { cluster: id },
        points: [{ time, value }],
      })),
    );
  }
}
