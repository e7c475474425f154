import type { Environment } from 'aws-cdk-lib';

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
