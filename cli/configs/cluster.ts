import type { Flags } from './flags.ts';

export interface KnownCluster {
  readonly id: string;
  readonly bootstrapServers: readonly string[];
}

/**
 * The cluster that a command means. Weir connects to the brokers itself, so the connection flags of kafka-configs can
 * only say which cluster that is. They are never ignored where the command might then change another.
 */
export async function chooseCluster(flags: Flags, list: () => Promise<readonly KnownCluster[]>): Promise<string> {
  const named = flags.cluster ?? (process.env.WEIR_CLUSTER || undefined);
  if (flags['bootstrap-server'] !== undefined) return clusterAt(flags['bootstrap-server'], named, await list());
  if (named !== undefined) return named;
  if (flags.zookeeper !== undefined) throw new Error('in place of --zookeeper, give --url and --cluster.');

  const ids = (await list()).map(({ id }) => id);
  if (ids[0] !== undefined && ids.length === 1) return ids[0];
  throw new Error(`give --cluster. Weir has ${ids.length === 0 ? 'none yet' : ids.join(', ')}.`);
}

function clusterAt(addresses: string, named: string | undefined, clusters: readonly KnownCluster[]): string {
  const given = addresses.toLowerCase().split(/[\s,]+/);
  const isAt = ({ bootstrapServers }: KnownCluster): boolean =>
    bootstrapServers.some((server) => given.includes(server.toLowerCase()));

  if (named !== undefined) {
    const cluster = clusters.find(({ id }) => id === named);
    if (!cluster || cluster.bootstrapServers.length === 0 || isAt(cluster)) return named;
    throw new Error(`the cluster ${named} is at ${cluster.bootstrapServers.join(',')}. Leave out --bootstrap-server.`);
  }
  const [match, ...others] = clusters.filter(isAt);
  if (match && others.length === 0) return match.id;
  throw new Error(`Weir has ${match ? 'several clusters' : 'no cluster'} at that address. Give --url and --cluster.`);
}
