export type UpdateMode = 'read-only' | 'per-broker' | 'cluster-wide';

/** What Kafka says about one setting. Numbers are text, because a long does not fit in a JSON number. */
export interface Definition {
  readonly name: string;
  readonly type: 'BOOLEAN' | 'STRING' | 'INT' | 'SHORT' | 'LONG' | 'DOUBLE' | 'LIST' | 'CLASS' | 'PASSWORD';
  readonly default?: string;
  readonly min?: string;
  readonly max?: string;
  /** All that the value, or each item of a list, may be. */
  readonly values?: readonly string[];
  readonly ignoresCase?: boolean;
  readonly isNonEmpty?: boolean;
  /** `*`, or a list of `partition:broker`. */
  readonly isReplicaList?: boolean;
  /** Left out of lists unless it is set. */
  readonly isInternal?: boolean;

  /** A topic's settings have none: all can be changed. */
  readonly mode?: UpdateMode;
  /** Can be changed only under a listener's prefix. */
  readonly needsListener?: boolean;
  /** A SASL mechanism may follow the listener's prefix. */
  readonly takesMechanism?: boolean;
  /** Can be a cluster-wide default even under a listener's prefix. */
  readonly isClusterWideOnListener?: boolean;
  /** The names of the same setting in other units, itself included, in order of precedence. */
  readonly synonyms?: readonly string[];

  /** The broker settings that a topic's falls back on, in order, each with how many of the topic's units it counts in. */
  readonly inherits?: Readonly<Record<string, number>>;
}
