import { MINUTES_PER_MONTH, type Usage } from './usage.ts';

/** Lambda keeps five long polls of 20 seconds open on a queue whose consumer has a maximum concurrency. */
const POLLS_PER_MINUTE = 5 * 3;

interface Resource {
  readonly Type: string;
  readonly Properties?: {
    readonly Metrics?: readonly { readonly MetricStat?: object }[];
    readonly MetricTransformations?: readonly { readonly MetricName: string }[];
    readonly StartingPosition?: string;
  };
}

interface Template {
  readonly Resources: Readonly<Record<string, Resource>>;
}

/** Billed by use or not at all. Any other type may have a monthly price, which this model would leave out. */
const WITHOUT_MONTHLY_PRICE =
  /^(Custom::Trigger|AWS::(ApiGateway|CDK|CertificateManager|Events|IAM|Lambda|Logs|SES|SNS|SQS)::\w+|AWS::DynamoDB::Table|AWS::Route53::RecordSet)$/;
const PRICED = /^AWS::(CloudWatch::Alarm|SecretsManager::Secret)$/;

/** What a month costs for the resources of these stacks to exist. */
export function standingUsageOf(stacks: readonly { readonly template: Template }[]): Usage {
  const resources = stacks.flatMap(({ template }) => Object.values(template.Resources));
  const unknown = resources.find(({ Type }) => !WITHOUT_MONTHLY_PRICE.test(Type) && !PRICED.test(Type));
  if (unknown) throw new Error(`The cost model has no price for ${unknown.Type}`);

  const all = (type: string): NonNullable<Resource['Properties']>[] =>
    resources.filter(({ Type }) => Type === `AWS::${type}`).map(({ Properties = {} }) => Properties);
  const watched = all('CloudWatch::Alarm').flatMap(({ Metrics }) => Metrics?.filter((each) => each.MetricStat) ?? [{}]);
  const published = all('Logs::MetricFilter').flatMap(({ MetricTransformations = [] }) => MetricTransformations);
  // Lambda's reads of a DynamoDB stream are free.
  const polled = all('Lambda::EventSourceMapping').filter(({ StartingPosition }) => !StartingPosition);
  return {
    alarmMetrics: watched.length,
    customMetrics: new Set(published.map(({ MetricName }) => MetricName)).size,
    secrets: all('SecretsManager::Secret').length,
    queueRequests: polled.length * POLLS_PER_MINUTE * MINUTES_PER_MONTH,
  };
}
