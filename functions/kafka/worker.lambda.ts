import { quote } from '../platform/http/errors.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { openSession, type Visit, visitCluster } from './client/visit.ts';
import { findCluster } from './clusters/store.ts';
import { Collector } from './collect/collector.ts';
import { KafkaRefusedError, KafkaUnreachableError } from './errors.ts';
import { CALL_DEADLINE_MS } from './limits.ts';
import type { WorkerReply, WorkerRequest } from './protocol.ts';
import { alterConfigs, describeConfigs } from './worker/configs.ts';
import { testConnection } from './worker/connection-test.ts';
import { describeCluster } from './worker/description.ts';

/** The one function that talks to Kafka. Requests may hold passwords, so none is ever logged. */
export function createHandler(runtime: Runtime): LambdaHandler<WorkerRequest, WorkerReply> {
  const collector = new Collector(runtime);
  return createWorker(runtime, (request: WorkerRequest, { log }) =>
    replyWith(async () => {
      const cluster = await findCluster(runtime, request.clusterId);
      if (!cluster?.connected) {
        throw new KafkaUnreachableError('not-connected', `The cluster ${quote(request.clusterId)} names no brokers.`);
      }
      if (request.operation === 'collect') return collector.collect(cluster, request.minute, log);
      return visitCluster(runtime, cluster, CALL_DEADLINE_MS, (visit) => perform(request, visit));
    }),
  );
}

async function perform(request: Exclude<WorkerRequest, { operation: 'collect' }>, visit: Visit): Promise<unknown> {
  switch (request.operation) {
    case 'describeCluster':
      return describeCluster(await openSession(visit));
    case 'describeConfigs':
      return describeConfigs(await openSession(visit), request.resources, request.names);
    case 'alterConfigs':
      return alterConfigs(await openSession(visit), request.resource, request.changes, request.validateOnly);
    case 'testConnection':
      return testConnection(visit);
  }
}

async function replyWith(work: () => Promise<unknown>): Promise<WorkerReply> {
  try {
    return { kind: 'done', result: await work() };
  } catch (error) {
    if (error instanceof KafkaRefusedError) return { kind: 'refused', reason: error.reason, message: error.message };
    if (!(error instanceof KafkaUnreachableError)) throw error;
    const { obstacle, message, mayHaveApplied } = error;
    return { kind: 'unreachable', obstacle, message, mayHaveApplied };
  }
}
