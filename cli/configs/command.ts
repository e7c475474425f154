import type * as z from 'zod/mini';
import { connect, path, type RegistryClient, type RequestOptions } from '../client.ts';
import { parseAddConfig } from './add-config.ts';
import { chooseCluster } from './cluster.ts';
import { readConfigFile } from './config-file.ts';
import { type Action, actionOf, type Entity, entityOf, type Flags, HELP, readFlags } from './flags.ts';
import { ANSWERS, completion, describeChange, describeDifference, describeEntries, type Entry } from './report.ts';

interface Job {
  readonly client: RegistryClient;
  readonly cluster: string;
  readonly entity: Entity | undefined;
  readonly flags: Flags;
}

const UNUSED_FLAGS = ['command-config', 'zookeeper'] as const;
const PERFORMERS: Record<Action, (job: Job) => Promise<number>> = { describe, alter, history, revert, drift };

export async function runConfigs(args: string[]): Promise<number> {
  const flags = readFlags(args);
  if (flags.help) return print([HELP]);
  const [action, entity, client] = [actionOf(flags), entityOf(flags), connect(flags)];
  const cluster = await chooseCluster(flags, () => read(client, ANSWERS.clusters, '/weir/v1/clusters'));
  const unused = UNUSED_FLAGS.filter((flag) => flags[flag] !== undefined);
  for (const flag of unused) console.error(`Note: --${flag} is not used. Weir has its own connection to ${cluster}.`);
  return PERFORMERS[action]({ client, cluster, entity, flags });
}

function print(lines: readonly string[]): 0 {
  for (const line of lines) console.log(line);
  return 0;
}

async function read<Answer>(
  client: RegistryClient,
  schema: z.ZodMiniType<Answer>,
  route: string,
  query?: RequestOptions['query'],
): Promise<Answer> {
  const { data } = schema.safeParse(await client.get(route, query));
  if (data === undefined) throw new Error(`the answer to GET ${route} is not Weir's. Check the URL.`);
  return data;
}

const isOne = (entity: Entity): boolean => entity.isDefault || entity.name !== undefined;

function configsRoute(cluster: string, { type, name, isDefault }: Entity): string {
  return isDefault
    ? path`/v3/clusters/${cluster}/broker-configs`
    : path`/v3/clusters/${cluster}/${type}/${name ?? '-'}/configs`;
}

/** Weir's own routes take one entity, or the whole cluster. */
function filterOf(entity: Entity | undefined): RequestOptions['query'] {
  if (entity && !isOne(entity)) throw new Error('give --entity-name or --entity-default, or no entity at all.');
  return { entityType: entity?.type, entityName: entity?.name };
}

async function describe(job: Job): Promise<number> {
  const { client, cluster, entity, flags } = job;
  if (!entity) throw new Error('--describe needs --entity-type.');
  const isAll = flags.all === true;
  const { data } = await read(client, ANSWERS.configs, configsRoute(cluster, entity), { dynamic: !isAll });
  const ownSource = entity.type === 'topics' ? 'DYNAMIC_TOPIC_CONFIG' : 'DYNAMIC_BROKER_CONFIG';

  const byName = new Map<string | undefined, Entry[]>(isOne(entity) ? [[entity.name, []]] : []);
  for (const entry of data.filter(({ source }) => isAll || entity.isDefault || source === ownSource)) {
    const name = isOne(entity) ? entity.name : `${entry.topic_name ?? entry.broker_id}`;
    byName.set(name, [...(byName.get(name) ?? []), entry]);
  }
  print([...byName].flatMap(([name, entries]) => describeEntries({ ...entity, name }, entries, isAll)));
  if (isOne(entity)) await noteDifferences(job);
  else if (entity.type === 'brokers') await describe({ ...job, entity: { ...entity, isDefault: true } });
  return 0;
}

async function alter(job: Job): Promise<number> {
  const { client, cluster, entity, flags } = job;
  if (!entity || !isOne(entity)) throw new Error('--alter needs --entity-type, and --entity-name or --entity-default.');
  const files = await Promise.all((flags['add-config-file'] ?? []).map(readConfigFile));
  const added = [...files.flat(), ...(flags['add-config'] ?? []).flatMap(parseAddConfig)];
  const deleted = (flags['delete-config'] ?? []).flatMap((list) => list.split(',').map((name) => name.trim()));
  const data = [
    ...added.map(([name, value]) => ({ name, value })),
    ...deleted.filter(Boolean).map((name) => ({ name, operation: 'DELETE' })),
  ];
  if (data.length === 0) throw new Error('--alter needs --add-config, --add-config-file or --delete-config.');

  const body = { data, validate_only: flags['validate-only'] };
  await client.post(`${configsRoute(cluster, entity)}:alter`, body, { force: flags.force });
  if (flags['validate-only']) return print(['The changes are valid. Nothing was changed.']);
  print([completion(entity)]);
  await noteDifferences(job);
  return 0;
}

/** The command has done its work by now, so a failure here does not make it fail. */
async function noteDifferences({ client, cluster, entity }: Job): Promise<void> {
  const options = { query: filterOf(entity), retry: false };
  const answer = await client.request('GET', path`/weir/v1/configs/${cluster}/drift`, options).catch(() => undefined);
  const { compared, differences = [] } = ANSWERS.drift.safeParse(answer).data ?? {};
  if (compared) for (const each of differences) console.error(`Note: ${describeDifference(each)}`);
  else if (differences.length > 0) console.error('Note: Weir will apply these overrides when it reaches the brokers.');
}

async function history({ client, cluster, entity, flags }: Job): Promise<number> {
  const query = { ...filterOf(entity), limit: flags.limit };
  const changes = await read(client, ANSWERS.history, path`/weir/v1/configs/${cluster}/history`, query);
  return print(changes.flatMap(describeChange));
}

async function revert({ client, cluster, flags: { revert: id = '', force } }: Job): Promise<number> {
  await client.request('POST', path`/weir/v1/configs/${cluster}/history/${id}/revert`, {
    query: { force },
    retry: false,
  });
  return print([`Reverted change ${id}.`]);
}

async function drift({ client, cluster, entity }: Job): Promise<number> {
  const { differences } = await read(client, ANSWERS.drift, path`/weir/v1/configs/${cluster}/drift`, filterOf(entity));
  print(differences.length === 0 ? ['No differences.'] : differences.map(describeDifference));
  return differences.length === 0 ? 0 : 1;
}
