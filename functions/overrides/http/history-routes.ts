import * as z from 'zod/mini';
import { forceQuery, HISTORY_PAGE, requireChange, showHistory, wishesToUndo } from '../../configs/index.ts';
import type { ConfigResource } from '../../kafka/index.ts';
import { HttpError, json, noContent, route, type Route } from '../../platform/http/index.ts';
import { entityOf, targetOf } from '../entity.ts';
import { survey } from '../sync/drift.ts';
import type { Services } from './services.ts';

const ENTITY = { entityType: z.optional(z.enum(['brokers', 'topics'])), entityName: z.optional(z.string()) };

/** Brokers with no name are the cluster-wide default. With no type either, the whole cluster is meant. */
function entityIn({ entityType, entityName }: z.infer<z.ZodMiniObject<typeof ENTITY>>): ConfigResource | undefined {
  if (entityType === undefined && entityName !== undefined) throw new HttpError(400, 'entityName needs entityType.');
  return entityType && entityOf({ entityType, entityName });
}

export function historyRoutes({ store, brokers, editor, requireCluster }: Services): Route[] {
  return [
    route({
      method: 'GET',
      path: '/weir/v1/configs/{cluster}/history',
      access: 'reader',
      query: z.object({ ...ENTITY, ...HISTORY_PAGE }),
      async handle({ params, query }) {
        const cluster = await requireCluster(params.cluster);
        const entity = entityIn(query);
        return showHistory(store.history, entity ? targetOf(cluster, entity) : { cluster: cluster.id }, query);
      },
    }),
    route({
      method: 'POST',
      path: '/weir/v1/configs/{cluster}/history/{id}/revert',
      access: 'operator',
      query: forceQuery,
      async handle({ params, query: { force }, caller }) {
        const cluster = await requireCluster(params.cluster);
        const change = await requireChange(store.history, params.id, cluster.id);
        const wishes = await wishesToUndo(store, change);
        const entity = entityOf(change.target);
        await editor.alter({ cluster, entity, wishes, author: caller.owner, force, reversal: { change, force } });
        return noContent();
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/configs/{cluster}/drift',
      access: 'reader',
      query: z.object(ENTITY),
      async handle({ params, query }) {
        const cluster = await requireCluster(params.cluster);
        const entity = entityIn(query);
        const { compared, differences } = await survey(
          store,
          brokers,
          cluster,
          entity && [await store.setOf(cluster, entity)],
        );
        return json({ compared, differences });
      },
    }),
  ];
}
