/**
 * Kafka clusters. Reading them needs the topology's grant `clusters: ['GetItem', 'Query']`, and `KafkaAdmin` needs
 * `invokes: ['kafka-worker']`. Nothing here loads the Kafka client or reads a credential: only the worker does.
 */
export { KafkaAdmin } from './admin.ts';
export type { Cluster } from './clusters/cluster.ts';
export { isSensitiveConfig, staticVaultNameOf } from './clusters/secrets.ts';
export { findCluster, listClusters } from './clusters/store.ts';
export { KafkaRefusedError, KafkaUnreachableError, type Obstacle } from './errors.ts';
export { checkClusters } from './health.ts';
export type {
  Broker,
  ClusterDescription,
  ConfigAssignment,
  ConfigEntry,
  ConfigResource,
  ConfigSource,
  ConfigSynonym,
  ConfigType,
} from './protocol.ts';
export { findSupplyWarnings } from './sources.ts';
