import { randomUUID } from 'node:crypto';
import { type Series, writeSeries } from '../../metrics/index.ts';
import type { Logger } from '../../platform/log.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import { visitCluster } from '../client/visit.ts';
import type { Cluster } from '../clusters/cluster.ts';
import { type ClusterStatus, StatusStore } from '../clusters/status.ts';
import { Findings } from '../findings.ts';
import { COLLECTION_DEADLINE_MS } from '../limits.ts';
import { MemoryStore } from './memory.ts';
import { type Reading, readingsOf } from './reading.ts';
import { makeContact, sampleCluster } from './sample.ts';

/** Lambda may deliver a request late, and what is read now must not be filed under a minute long past. */
const LATEST_START_MS = 2 * MINUTE_MS;

/** Reads one cluster's sources and stores the points, once for each minute. */
export class Collector {
  readonly #runtime: Runtime;
  readonly #statuses: StatusStore;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#statuses = new StatusStore(runtime);
  }

  async collect(cluster: Cluster, minute: number, log: Logger): Promise<void> {
    const runtime = this.#runtime;
    const collectedAt = runtime.now();
    if (collectedAt - minute >= LATEST_START_MS) return;
    const claim = await this.#statuses.claim(cluster, minute, randomUUID());
    if (!claim) return;

    const memories = new MemoryStore(runtime, cluster);
    const notes = { memory: await memories.load(collectedAt), findings: new Findings() };
    const { reachable, readings, lacking } = await visitCluster(
      runtime,
      cluster,
      COLLECTION_DEADLINE_MS,
      async (visit) => {
        const contact = await notes.findings.attempt(() => makeContact(visit));
        return { reachable: contact !== undefined, ...(await sampleCluster(visit, contact, notes)) };
      },
    );

    // The visit was cut short, which is no fault of the cluster's.
    if (runtime.host?.isStopping()) return;

    // Credentials that Weir cannot decrypt say nothing about the cluster.
    const wasTried = !notes.findings.all.some(({ cause }) => cause === 'credentials');
    const down = readingsOf(undefined, { 'kafka.cluster:cluster_down': wasTried ? Number(!reachable) : undefined });
    const series = [...down, ...readings].map((reading) => seriesOf(reading, cluster, minute));
    const [rejection] = (await writeSeries(runtime, series)).rejected;
    if (rejection) notes.findings.add('limit', `Some series were not stored: ${rejection.problem}.`);

    const status: ClusterStatus = { collectedAt, reachable, problems: notes.findings.all, lacking };
    await Promise.all([memories.save(notes.memory, collectedAt), this.#statuses.save(cluster, minute, status)]);
    logChange(log, cluster, claim.before, status);
  }
}

function seriesOf({ metric: name, tags, value, time }: Reading, cluster: Cluster, minute: number): Series {
  const [scope = '', metric = ''] = name.split(':');
  return { scope, metric, tags: { cluster: cluster.id, ...tags }, points: [{ time: time ?? minute, value }] };
}

function logChange(log: Logger, { id }: Cluster, before: ClusterStatus | undefined, after: ClusterStatus): void {
  const causesIn = (status?: ClusterStatus): string[] =>
    [...new Set(status?.problems.map(({ cause }) => cause))].sort();
  const causes = causesIn(after);
  if (causes.join() === causesIn(before).join()) return;
  if (causes.length === 0) log.info('collection recovered', { cluster: id });
  else log.warn('collection has problems', { cluster: id, reachable: after.reachable, causes });
}
