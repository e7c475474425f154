import { randomUUID } from 'node:crypto';
import { backOff } from '../../platform/async.ts';
import { succeeds, transact, type Write } from '../../platform/dynamodb/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { HIDDEN, keepIfHidden, vaultOf } from '../../vault/index.ts';
import { MAX_CLUSTER_BYTES, MAX_CLUSTER_SECRET_BYTES, MAX_CLUSTERS } from '../limits.ts';
import type { Cluster, ClusterDefinition } from './cluster.ts';
import { mapSecrets, secretsOf, vaultNameOf } from './secrets.ts';
import { ClusterStore, isClusterId } from './store.ts';

const WRITE_ATTEMPTS = 8;

export const noSuchCluster = (id: string): HttpError => new HttpError(404, `There is no cluster ${quote(id)}.`);

/** Changes a cluster and its secrets in one transaction. It writes to the vault, and never reads from it. */
export class ClusterEditor {
  readonly #runtime: Runtime;
  readonly #store: ClusterStore;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#store = new ClusterStore(runtime);
  }

  async save(id: string, definition: ClusterDefinition, author: string): Promise<Cluster> {
    if (!isClusterId(id)) {
      throw new HttpError(400, "A cluster's ID must have 1 to 100 letters, digits and ._- and not start with a dot.");
    }
    const shown = mapSecrets(definition, () => HIDDEN);
    if (Buffer.byteLength(JSON.stringify(shown)) > MAX_CLUSTER_BYTES) {
      throw new HttpError(400, `Without its secrets, a cluster must have at most ${MAX_CLUSTER_BYTES} bytes.`);
    }
    const secrets = secretsOf(definition);
    if (Buffer.byteLength([...secrets.values()].join('')) > MAX_CLUSTER_SECRET_BYTES) {
      throw new HttpError(400, `A cluster's secrets must have at most ${MAX_CLUSTER_SECRET_BYTES} bytes in all.`);
    }

    return this.#change(id, async (before) => {
      if (!before && (await this.#store.list()).length >= MAX_CLUSTERS) {
        throw new HttpError(422, `There are already ${MAX_CLUSTERS} clusters. Delete one first.`);
      }
      const now = this.#runtime.now();
      const cluster: Cluster = {
        id,
        ...shown,
        connected: shown.bootstrapServers.length > 0,
        incarnation: before?.incarnation ?? randomUUID(),
        revision: randomUUID(),
        createdAt: before?.createdAt ?? now,
        updatedAt: now,
        updatedBy: author,
      };
      const secretWrites = await this.#secretWrites(id, secrets, before);
      return { cluster, writes: [this.#store.toPut(cluster, before), ...secretWrites] };
    });
  }

  async delete(id: string): Promise<void> {
    await this.#change(id, async (cluster) => {
      if (!cluster) throw noSuchCluster(id);
      return {
        cluster,
        writes: [this.#store.toDelete(cluster), ...(await this.#secretWrites(id, new Map(), cluster))],
      };
    });
  }

  async #change(
    id: string,
    plan: (before: Cluster | undefined) => Promise<{ cluster: Cluster; writes: Write[] }>,
  ): Promise<Cluster> {
    for (let attempt = 0; attempt < WRITE_ATTEMPTS; attempt += 1) {
      const { cluster, writes } = await plan(await this.#store.find(id));
      if (await succeeds(transact(this.#runtime, writes))) return cluster;
      await backOff(attempt);
    }
    throw new HttpError(409, `The cluster ${quote(id)} is being changed by other requests. Try again.`);
  }

  async #secretWrites(id: string, given: ReadonlyMap<string, string>, before: Cluster | undefined): Promise<Write[]> {
    const vault = vaultOf(this.#runtime);
    const stored = before ? secretsOf(before) : new Map<string, string>();
    const changed = [...given].filter(([field, value]) => keepIfHidden(field, value, stored.get(field)) !== HIDDEN);
    const removed = [...stored.keys()].filter((field) => !given.has(field));
    return [
      ...(await vault.toPutAll(new Map(changed.map(([field, value]) => [vaultNameOf(id, field), value])))),
      ...removed.map((field) => vault.toDelete(vaultNameOf(id, field))),
    ];
  }
}
