/** The configuration routes of Kafka REST v3. */
import * as z from 'zod/mini';
import { changeRequest, FORCE, valueAsText } from '../../configs/index.ts';
import type { Cluster, ConfigAssignment, ConfigResource } from '../../kafka/index.ts';
import { type Call, json, noContent, type Reply, route, type Route, validate } from '../../platform/http/index.ts';
import { brokerEntity, CLUSTER_DEFAULT, OWN_SOURCE, topicEntity } from '../entity.ts';
import { MAX_BATCH_ENTRIES, MAX_NAME_LENGTH, MAX_VALUE_LENGTH } from '../limits.ts';
import { wishesOf } from '../write/rules.ts';
import type { Services } from './services.ts';
import { viewEntry, viewList } from './views.ts';

const name = z
  .string()
  .check(z.minLength(1), z.maxLength(MAX_NAME_LENGTH), z.regex(/^[!-~]*$/, 'must be printable ASCII, with no spaces'));

const value = valueAsText.check(
  z.refine((text) => text.length <= MAX_VALUE_LENGTH, `must have at most ${MAX_VALUE_LENGTH} characters`),
);

const entry = z
  .strictObject({ name, value: z.nullish(value), operation: z.nullish(z.enum(['SET', 'DELETE'])) })
  .check(
    z.refine((each) => each.operation === 'DELETE' || each.value != null, 'needs a value, or the operation DELETE'),
  );

const FLAGS = { validate_only: z.nullish(z.boolean()), force: z.nullish(z.boolean()) };
const batch = z.strictObject({ data: z.array(entry).check(z.maxLength(MAX_BATCH_ENTRIES)), ...FLAGS });
const single = changeRequest({ value, ...FLAGS });
const removal = z.nullish(changeRequest(FLAGS));
// Wherever a dry run is asked for, in the query or in the body, it must not make a real change.
const writeQuery = changeRequest({ ...FORCE, validate_only: z.optional(z.enum(['true', 'false'])) });

type Flags = Omit<z.infer<typeof batch>, 'data'>;
type Params = Readonly<Partial<Record<'cluster' | 'entity' | 'name', string>>>;
type Writing = Pick<Call<string, 'operator', z.infer<typeof writeQuery>>, 'query' | 'caller'> & { params: Params };

function entityRoutes(services: Services, base: string, entityNamed: (name: string) => ConfigResource): Route[] {
  const { reader, editor, requireCluster } = services;
  const locate = async (params: Params): Promise<[Cluster, ConfigResource]> => [
    await requireCluster(params.cluster ?? ''),
    entityNamed(params.entity ?? ''),
  ];
  const nameIn = (params: Params): string => validate(name, params.name, "The setting's name");

  async function alter(
    { params, query, caller }: Writing,
    changes: ConfigAssignment[],
    flags: Flags = {},
  ): Promise<Reply> {
    const [cluster, entity] = await locate(params);
    const options = {
      force: query.force || flags.force === true,
      validateOnly: query.validate_only === 'true' || flags.validate_only === true,
    };
    await editor.alter({ cluster, entity, wishes: wishesOf(entity, changes), author: caller.owner, ...options });
    return noContent();
  }

  return [
    route({
      method: 'GET',
      path: base,
      access: 'reader',
      async handle({ params, request }) {
        const [cluster, entity] = await locate(params);
        const data = (await reader.list(cluster, entity)).map((each) => viewEntry(request, cluster, entity, each));
        return json(viewList(request, entity.type, data));
      },
    }),
    route({
      method: 'POST',
      path: `${base}:alter`,
      access: 'operator',
      query: writeQuery,
      body: batch,
      handle(call) {
        const changes = call.body.data.map((each) => ({
          name: each.name,
          value: each.operation === 'DELETE' ? null : (each.value ?? null),
        }));
        return alter(call, changes, call.body);
      },
    }),
    route({
      method: 'GET',
      path: `${base}/{name}`,
      access: 'reader',
      async handle({ params, request }) {
        const [cluster, entity] = await locate(params);
        return json(viewEntry(request, cluster, entity, await reader.get(cluster, entity, nameIn(params))));
      },
    }),
    route({
      method: 'PUT',
      path: `${base}/{name}`,
      access: 'operator',
      query: writeQuery,
      body: single,
      handle: (call) => alter(call, [{ name: nameIn(call.params), value: call.body.value }], call.body),
    }),
    route({
      method: 'DELETE',
      path: `${base}/{name}`,
      access: 'operator',
      query: writeQuery,
      body: removal,
      handle: (call) => alter(call, [{ name: nameIn(call.params), value: null }], call.body ?? {}),
    }),
  ];
}

/** As in Kafka REST, all brokers list only their overrides unless asked otherwise, and all topics list everything. */
function everyEntityRoute({ reader, requireCluster }: Services, type: 'broker' | 'topic'): Route {
  return route({
    method: 'GET',
    path: `/v3/clusters/{cluster}/${type}s/-/configs`,
    access: 'reader',
    query: z.object({ dynamic: z.optional(z.enum(['true', 'false'])) }),
    async handle({ params, query: { dynamic = `${type === 'broker'}` }, request }) {
      const cluster = await requireCluster(params.cluster);
      const data = (await reader.listAll(cluster, type)).flatMap(({ entity, entries }) =>
        entries
          .filter(({ source }) => dynamic === 'false' || source === OWN_SOURCE[type])
          .map((each) => viewEntry(request, cluster, entity, each)),
      );
      return json(viewList(request, type, data));
    },
  });
}

export function configRoutes(services: Services): Route[] {
  return [
    everyEntityRoute(services, 'broker'),
    everyEntityRoute(services, 'topic'),
    ...entityRoutes(services, '/v3/clusters/{cluster}/broker-configs', () => CLUSTER_DEFAULT),
    ...entityRoutes(services, '/v3/clusters/{cluster}/brokers/{entity}/configs', brokerEntity),
    ...entityRoutes(services, '/v3/clusters/{cluster}/topics/{entity}/configs', topicEntity),
  ];
}
