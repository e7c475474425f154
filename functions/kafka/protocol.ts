/** What other functions and the Kafka worker say to each other. */
import type { Obstacle } from './errors.ts';

export interface Broker {
  readonly id: number;
  readonly host: string;
  readonly port: number;
  readonly rack: string | null;
}

export interface ClusterDescription {
  /** The ID that the brokers give themselves. */
  readonly kafkaClusterId: string | null;
  /** The live ones, by ID. */
  readonly brokers: readonly Broker[];
  /** Those that Weir may describe, by name. */
  readonly topics: readonly { readonly name: string; readonly isInternal: boolean; readonly partitions: number }[];
}

export type ConfigResource =
  | { readonly type: 'broker'; readonly id: number }
  | { readonly type: 'cluster-default' }
  | { readonly type: 'topic'; readonly name: string };

export type ConfigSource =
  | 'DYNAMIC_TOPIC_CONFIG'
  | 'DYNAMIC_BROKER_CONFIG'
  | 'DYNAMIC_DEFAULT_BROKER_CONFIG'
  | 'STATIC_BROKER_CONFIG'
  | 'DEFAULT_CONFIG'
  | 'UNKNOWN';

export type ConfigType =
  'UNKNOWN' | 'BOOLEAN' | 'STRING' | 'INT' | 'SHORT' | 'LONG' | 'DOUBLE' | 'LIST' | 'CLASS' | 'PASSWORD';

export interface ConfigSynonym {
  readonly name: string;
  /** Null when it is sensitive or has no value. */
  readonly value: string | null;
  readonly source: ConfigSource;
}

export interface ConfigEntry extends ConfigSynonym {
  readonly type: ConfigType;
  readonly isReadOnly: boolean;
  readonly isSensitive: boolean;
  /** In order of precedence, starting with the one in force. */
  readonly synonyms: readonly ConfigSynonym[];
}

export interface ConfigAssignment {
  readonly name: string;
  /** Null deletes the override. */
  readonly value: string | null;
}

export interface Finding {
  readonly cause: Obstacle | 'authorization' | 'refused' | 'prometheus' | 'cloudwatch' | 'limit';
  readonly message: string;
}

export interface ConnectionReport {
  /** Whether there are no problems. */
  readonly ok: boolean;
  readonly problems: readonly Finding[];
  /** What a cluster may lack on purpose, such as the right to change its configuration. */
  readonly warnings: readonly Finding[];
  readonly kafkaClusterId?: string | null;
  readonly brokers?: readonly Broker[];
  /** How many Weir may describe. */
  readonly topics?: number;
  readonly groups?: number;
}

export type WorkerRequest = { readonly clusterId: string } & (
  | { readonly operation: 'describeCluster' }
  | {
      readonly operation: 'describeConfigs';
      readonly resources: readonly ConfigResource[];
      readonly names?: readonly string[];
    }
  | {
      readonly operation: 'alterConfigs';
      readonly resource: ConfigResource;
      readonly changes: readonly ConfigAssignment[];
      readonly validateOnly: boolean;
    }
  | { readonly operation: 'testConnection' }
  /** `minute` is the time at which the minute starts. */
  | { readonly operation: 'collect'; readonly minute: number }
);

/** A failure of Kafka's is a reply like any other, so that only Weir's own faults count as errors of the function. */
export type WorkerReply<Result = unknown> =
  | { readonly kind: 'done'; readonly result: Result }
  | { readonly kind: 'refused'; readonly reason: string; readonly message: string }
  | {
      readonly kind: 'unreachable';
      readonly obstacle: Obstacle;
      readonly message: string;
      readonly mayHaveApplied: boolean;
    };
