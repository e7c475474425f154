import { Invoker } from '../platform/invoker.ts';
import type { Runtime } from '../platform/runtime.ts';
import { KafkaRefusedError, KafkaUnreachableError } from './errors.ts';
import { CALL_DEADLINE_MS } from './limits.ts';
import type {
  ClusterDescription,
  ConfigAssignment,
  ConfigEntry,
  ConfigResource,
  ConnectionReport,
  WorkerReply,
  WorkerRequest,
} from './protocol.ts';

const COLD_START_ALLOWANCE_MS = 5000;

/**
 * Reaches a cluster's brokers through the Kafka worker. A call throws `KafkaRefusedError` when a broker says no, and
 * `KafkaUnreachableError` when none gives a verdict. Each call connects anew, so ask for several resources in one.
 */
export class KafkaAdmin {
  readonly #worker: Invoker<WorkerRequest>;

  constructor(runtime: Runtime) {
    this.#worker = new Invoker(runtime, 'kafka-worker');
  }

  describeCluster(clusterId: string): Promise<ClusterDescription> {
    return this.#call({ operation: 'describeCluster', clusterId });
  }

  /**
   * Each resource's entries by name, or undefined for a topic or live broker that does not exist. The cluster default
   * has entries only for what is set on it. A change may take a moment to show on every broker.
   * @param names the configs to give. By default, all.
   */
  async describeConfigs(
    clusterId: string,
    resources: readonly ConfigResource[],
    names?: readonly string[],
  ): Promise<(ConfigEntry[] | undefined)[]> {
    const found = await this.#call<(ConfigEntry[] | null)[]>({
      operation: 'describeConfigs',
      clusterId,
      resources,
      names,
    });
    return found.map((entries) => entries ?? undefined);
  }

  /** Makes all the changes or none, with IncrementalAlterConfigs. A refusal never quotes a password. */
  async alterConfigs(
    clusterId: string,
    resource: ConfigResource,
    changes: readonly ConfigAssignment[],
    { validateOnly = false }: { readonly validateOnly?: boolean } = {},
  ): Promise<void> {
    await this.#call({ operation: 'alterConfigs', clusterId, resource, changes, validateOnly });
  }

  /** Reports what is wrong instead of throwing it. */
  testConnection(clusterId: string): Promise<ConnectionReport> {
    return this.#call({ operation: 'testConnection', clusterId });
  }

  async #call<Result>(request: WorkerRequest): Promise<Result> {
    const reply = await this.#worker.call<WorkerReply<Result>>(request, CALL_DEADLINE_MS + COLD_START_ALLOWANCE_MS);
    if (reply.kind === 'done') return reply.result;
    if (reply.kind === 'refused') throw new KafkaRefusedError(reply.reason, reply.message);
    throw new KafkaUnreachableError(reply.obstacle, reply.message, reply.mayHaveApplied);
  }
}
