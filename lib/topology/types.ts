import type { InvokedFunction, QueueName, SecretName, TableName } from '../../functions/platform/resources.ts';

/** Every table has the string keys `pk` and `sk`, is billed on demand, and outlives its stack. */
export interface TableSpec {
  /** CloudFormation replaces a table whose logical ID changes with an empty one. Never edit it. */
  readonly logicalId: string;
  /** Global indexes by name. Their keys are strings, and they hold whole items. */
  readonly indexes?: Readonly<Record<string, { readonly partitionKey: string; readonly sortKey: string }>>;
  /** Holds epoch seconds. DynamoDB deletes late, so readers check it too. */
  readonly ttlAttribute?: string;
}

/** Every queue has a dead-letter queue. */
export interface QueueSpec {
  /** Deliveries of one message before it is dead-lettered. */
  readonly maxReceives: number;
}

export interface SecretSpec {
  /** A new logical ID makes a new value. Never edit it. */
  readonly logicalId: string;
  readonly description: string;
  /** When given, the secret is this object as JSON, with the random text under `secret`. */
  readonly template?: Readonly<Record<string, string>>;
}

export interface ScheduleSpec {
  readonly every: number;
  readonly unit: 'minute' | 'day';
}

/** IAM's actions. A transaction needs the action of each of its parts. */
export type TableAction =
  | 'BatchGetItem'
  | 'BatchWriteItem'
  | 'ConditionCheckItem'
  | 'DeleteItem'
  | 'GetItem'
  | 'PutItem'
  | 'Query'
  | 'Scan'
  | 'UpdateItem';

export interface Grants {
  /** `Query` covers the table's indexes too. */
  readonly tables?: { readonly [Name in TableName]?: readonly TableAction[] };
  readonly sendsTo?: readonly QueueName[];
  readonly secrets?: readonly SecretName[];
  readonly publishesEvents?: true;
  readonly sendsMail?: true;
  readonly invokes?: readonly InvokedFunction[];
  /** Joins the brokers' VPC, may use the MSK clusters that the deployment names, and reads CloudWatch's metrics. */
  readonly reachesKafka?: true;
}

export type ScheduleName = 'minute' | 'weekly' | 'semi-weekly' | 'monthly';

export type Trigger =
  /** Any method on each path. `/a/*` stands for `/a` and all below it; the most specific path wins. */
  | { readonly kind: 'http'; readonly paths: readonly string[]; readonly reachedFromMail?: true }
  /** Delivers `{schedule: name}`. */
  | { readonly kind: 'schedule'; readonly schedule: ScheduleName }
  | { readonly kind: 'queue'; readonly queue: QueueName; readonly batchSize: number; readonly maxConcurrency: number }
  /** Delivers the keys of the items written whose `pk` starts with the prefix. */
  | { readonly kind: 'stream'; readonly table: TableName; readonly partitionPrefix: string }
  /** Events from this source on Weir's bus. */
  | { readonly kind: 'event'; readonly source: string }
  /** SES's bounce and complaint events for Weir's configuration set. */
  | { readonly kind: 'mail-feedback' }
  /** By the functions that are granted `invokes`. */
  | { readonly kind: 'invocation' }
  /** When the function is created or changed. If it is a gate, the functions that serve Weir wait for it to succeed. */
  | { readonly kind: 'deployment'; readonly isGate?: true };

export interface FunctionSpec {
  /** The code is `functions/{feature}/{module}.lambda.ts`. */
  readonly feature: string;
  readonly module: string;
  readonly description: string;
  readonly memoryMb: number;
  readonly timeoutSeconds: number;
  readonly triggers: readonly Trigger[];
  /** All that the function may call, in AWS and locally alike. */
  readonly grants: Grants;
}
