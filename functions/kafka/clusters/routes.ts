import { HttpError, json, noContent, quote, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime } from '../../platform/time.ts';
import { KafkaAdmin } from '../admin.ts';
import { clusterAddressPolicy } from './address-policy.ts';
import type { Cluster } from './cluster.ts';
import { ClusterEditor, noSuchCluster } from './editor.ts';
import { clusterBody, definitionOf } from './input.ts';
import { type ClusterStatus, StatusStore } from './status.ts';
import { ClusterStore } from './store.ts';

function describeCluster(cluster: Cluster, status: ClusterStatus | undefined): object {
  const { incarnation: _incarnation, revision: _revision, createdAt, updatedAt, ...shown } = cluster;
  return {
    ...shown,
    createdAt: isoTime(createdAt),
    updatedAt: isoTime(updatedAt),
    status: status ? { ...status, collectedAt: isoTime(status.collectedAt) } : null,
  };
}

/** A hundred clusters' certificates and static configs would not fit in one answer. */
function summarize(cluster: Cluster, status: ClusterStatus | undefined): object {
  const { id, connected, bootstrapServers } = cluster;
  const { reachable, collectedAt, problems } = status ?? {};
  const state = collectedAt === undefined ? null : { reachable, collectedAt: isoTime(collectedAt), problems };
  return { id, connected, bootstrapServers, status: state };
}

export function clusterRoutes(runtime: Runtime): Route[] {
  const store = new ClusterStore(runtime);
  const statuses = new StatusStore(runtime);
  const editor = new ClusterEditor(runtime);
  const admin = new KafkaAdmin(runtime);

  async function existing(id: string): Promise<Cluster> {
    const cluster = await store.find(id);
    if (!cluster) throw noSuchCluster(id);
    return cluster;
  }

  return [
    route({
      method: 'GET',
      path: '/weir/v1/clusters',
      access: 'reader',
      async handle() {
        const clusters = await store.list();
        const statusById = await statuses.findAll(clusters);
        return json(clusters.map((cluster) => summarize(cluster, statusById.get(cluster.id))));
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/clusters/{id}',
      access: 'reader',
      async handle({ params }) {
        const cluster = await existing(params.id);
        return json(describeCluster(cluster, await statuses.find(cluster)));
      },
    }),
    route({
      method: 'PUT',
      path: '/weir/v1/clusters/{id}',
      access: 'operator',
      body: clusterBody,
      async handle({ params, body, caller, log }) {
        const definition = definitionOf(body, await clusterAddressPolicy(runtime));
        const cluster = await editor.save(params.id, definition, caller.owner);
        log.info('cluster saved', { cluster: cluster.id });
        return json(describeCluster(cluster, await statuses.find(cluster)));
      },
    }),
    route({
      method: 'DELETE',
      path: '/weir/v1/clusters/{id}',
      access: 'operator',
      async handle({ params, log }) {
        await editor.delete(params.id);
        log.info('cluster deleted', { cluster: params.id });
        return noContent();
      },
    }),
    route({
      method: 'POST',
      path: '/weir/v1/clusters/{id}/test',
      access: 'operator',
      async handle({ params }) {
        const { id, connected } = await existing(params.id);
        if (!connected) throw new HttpError(422, `The cluster ${quote(id)} has no bootstrapServers to test.`);
        return json(await admin.testConnection(id));
      },
    }),
  ];
}
