import type { AddressPolicy } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { clusterAddressPolicy } from '../clusters/address-policy.ts';
import { type Cluster, parseAddress } from '../clusters/cluster.ts';
import { securityOf } from './credentials.ts';
import { Session } from './session.ts';
import { recentTimeouts } from './timeouts.ts';

const STOP_CHECK_MS = 100;

/** One invocation's work on one cluster. */
export interface Visit {
  readonly runtime: Runtime;
  readonly cluster: Cluster;
  readonly policy: AddressPolicy;
  readonly deadline: AbortSignal;
}

/** Every connection that `work` opens is closed when it ends, at the deadline, or when the host is stopping. */
export async function visitCluster<Result>(
  runtime: Runtime,
  cluster: Cluster,
  timeoutMs: number,
  work: (visit: Visit) => Promise<Result>,
): Promise<Result> {
  const end = new AbortController();
  const timer = setTimeout(() => end.abort(), timeoutMs);
  const stopCheck = setInterval(() => runtime.host?.isStopping() && end.abort(), STOP_CHECK_MS);
  try {
    return await work({ runtime, cluster, policy: await clusterAddressPolicy(runtime), deadline: end.signal });
  } finally {
    clearTimeout(timer);
    clearInterval(stopCheck);
    end.abort();
  }
}

/** Returns once a bootstrap server has answered. */
export async function openSession({ runtime, cluster, policy, deadline }: Visit): Promise<Session> {
  const bootstrapServers = cluster.bootstrapServers.flatMap((server) => parseAddress(server) ?? []);
  const session = new Session({ bootstrapServers, security: await securityOf(runtime, cluster), policy, deadline });
  await recentTimeouts(runtime).unlessSilent(cluster, () => session.brokers());
  return session;
}
