import type { Environment } from 'aws-cdk-lib';

export const ENDPOINT_SERVICES = ['dynamodb', 'secretsmanager', 'monitoring'] as const;
export const DEFAULT_ENDPOINTS: NonNullable<KafkaVpc['endpoints']> = ['dynamodb', 'secretsmanager'];

/** Plain IDs, so that synthesis looks nothing up. */
export interface KafkaVpc {
  readonly vpcId: string;
  /** Private subnets with a route to the brokers, each in an Availability Zone of its own. */
  readonly subnetIds: readonly string[];
  /**
   * Groups that the brokers already admit. The worker joins them.
   *
   * @default - only the worker's own, which is the output `KafkaWorkerSecurityGroup`
   */
  readonly securityGroupIds?: readonly string[];
  /**
   * The VPC endpoints to create. Add `monitoring` to read MSK's metrics from CloudWatch. Leave out those that the VPC
   * has, and all of them if the subnets have a NAT gateway.
   *
   * @default ['dynamodb', 'secretsmanager']
   */
  readonly endpoints?: readonly (typeof ENDPOINT_SERVICES)[number][];
  /** The subnets' route tables, which the endpoint for DynamoDB needs. */
  readonly routeTableIds?: readonly string[];
}

/**
 * Each prop can also come from the CDK context key `weir:` plus its name, as in `-c weir:namePrefix=weir-staging`.
 * A prop beats the context.
 */
export interface WeirProps {
  /**
   * Starts the name of both stacks and of every named resource, so that deployments can share an account. Up to 24
   * lower-case letters, digits and hyphens. Changing it makes a second, empty deployment.
   *
   * @default 'weir'
   */
  readonly namePrefix?: string;

  /**
   * The From address of mail, verified in SES. The setting `mail.sender` can later change it within its domain.
   *
   * @default - mail waits in the outbox until `mail.sender` is set, to an address in any domain
   */
  readonly senderAddress?: string;

  /**
   * A host name for the public API. With `privateApiEndpointIds`, that is the API which serves links in mail.
   * Needs `certificateArn`, `hostedZoneId` or both.
   *
   * @default - API Gateway's own host name
   */
  readonly domainName?: string;

  /**
   * An ACM certificate for `domainName`, in the deployment's Region.
   *
   * @default - one is issued, and validated through `hostedZoneId`
   */
  readonly certificateArn?: string;

  /**
   * The public Route 53 zone in which to create the record for `domainName`.
   *
   * @default - you create the record, pointing at the output `DomainTarget`
   */
  readonly hostedZoneId?: string;

  /**
   * Makes the API private: only these `execute-api` VPC endpoints reach it. A second, public API then serves the
   * links in mail and nothing else.
   *
   * @default - one public API
   */
  readonly privateApiEndpointIds?: readonly string[];

  /**
   * Puts the one function that talks to Kafka in this VPC.
   *
   * @default - it reaches only brokers that have public addresses
   */
  readonly kafkaVpc?: KafkaVpc;

  /**
   * The MSK clusters that Weir may use with IAM authentication: to describe them, their topics and their groups, and
   * to change their configuration.
   *
   * @default - none
   */
  readonly mskClusterArns?: readonly string[];

  /**
   * An SNS topic that is told when an alarm starts and when it ends.
   *
   * @default - alarms show in CloudWatch and notify nobody
   */
  readonly alarmTopicArn?: string;

  /**
   * Static settings by name. A value set through `/weir/v1/settings` beats one given here.
   *
   * @default - every setting has its default
   */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;

  /**
   * Has API Gateway log each request. The Region needs an API Gateway logging role first: see `createApiLoggingRole`.
   *
   * @default - the value of `createApiLoggingRole`
   */
  readonly accessLogs?: boolean;

  /**
   * Creates the role with which API Gateway writes logs. An account has one in each Region, and this replaces it.
   *
   * @default false
   */
  readonly createApiLoggingRole?: boolean;

  /**
   * The account and Region of both stacks.
   *
   * @default - those of the enclosing stage or stack, else of the credentials that deploy
   */
  readonly env?: Environment;
}
