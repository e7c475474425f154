import { Duration, type Stack } from 'aws-cdk-lib';
import type { RestApi } from 'aws-cdk-lib/aws-apigateway';
import { Alarm, ComparisonOperator, Metric, Stats, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { FilterPattern, type IFilterPattern } from 'aws-cdk-lib/aws-logs';
import { Topic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { idOf } from '../names.ts';
import type { FrontDoor } from './front-door.ts';
import type { DeployedFunction } from './function.ts';
import type { WorkQueue } from './messaging.ts';
import type { Resources } from './resources.ts';

const period = Duration.minutes(5);
const MAX_STREAM_LAG = Duration.minutes(15);
/** Beyond its retries, a message may also have been delayed, and have waited behind others. */
const QUEUE_WAIT_ALLOWANCE = Duration.hours(1);
/** AWS reviews an account at 5% bounces or 0.1% complaints. */
const BOUNCE_RATE_LIMIT = 0.04;
const COMPLAINT_RATE_LIMIT = 0.0008;

interface AlarmSpec {
  /** The heading of its entry in the runbook. */
  readonly kind: string;
  /** What it watches, where a kind has several alarms. */
  readonly subject?: string;
  readonly meaning: string;
  readonly metric: Metric;
  /** It sounds at this value or above. @default 1 */
  readonly threshold?: number;
}

interface Watched extends Resources {
  readonly frontDoor: FrontDoor;
  readonly functions: readonly DeployedFunction[];
}

/** Each alarm is billed monthly, so none repeats what another already shows. */
export function createAlarms(stack: Stack, watched: Watched, topicArn: string | undefined): void {
  const notify = topicArn && new SnsAction(Topic.fromTopicArn(stack, 'AlarmTopic', topicArn));
  for (const { kind, subject, meaning, metric, threshold = 1 } of alarmsOn(watched)) {
    const nameParts = subject ? [kind, subject] : [kind];
    const alarm = new Alarm(stack, idOf(...nameParts, 'alarm'), {
      alarmName: [watched.namePrefix, ...nameParts].join('/'),
      alarmDescription: `${meaning} See docs/runbook.md#${kind} in the weir package.`,
      metric,
      threshold,
      comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    });
    if (notify) {
      alarm.addAlarmAction(notify);
      alarm.addOkAction(notify);
    }
  }
}

function alarmsOn({ namePrefix, frontDoor, functions, queues, failedEvents }: Watched): AlarmSpec[] {
  return [
    apiErrors('api', frontDoor.api),
    ...(frontDoor.mailApi ? [apiErrors('mail-links', frontDoor.mailApi)] : []),
    functionErrors(functions, namePrefix),
    ...functions.filter(isSender).map(streamStuck),
    ...Object.entries(queues).flatMap(([name, queue]) => [
      queueStuck(name, queue),
      deadLetters(name, queue.deadLetters),
    ]),
    deadLetters('events', failedEvents),
    messageUnsent(functions, namePrefix),
    reputation('mail-bounce-rate', 'Reputation.BounceRate', BOUNCE_RATE_LIMIT),
    reputation('mail-complaint-rate', 'Reputation.ComplaintRate', COMPLAINT_RATE_LIMIT),
  ];
}

function apiErrors(subject: string, api: RestApi): AlarmSpec {
  const metric = api.metricServerError({ period });
  return { kind: 'api-errors', subject, meaning: 'A request was answered with a 5xx status.', metric };
}

/** One alarm for them all, from their logs: an alarm on each one's `Errors` would be a third of an idle bill. */
function functionErrors(functions: readonly DeployedFunction[], namePrefix: string): AlarmSpec {
  // The failures of the others show as the API's errors, or fail the deployment.
  const workers = functions.filter(({ spec }) =>
    spec.triggers.some(({ kind }) => kind !== 'http' && kind !== 'deployment'),
  );
  // The first is Weir's line. The rest are Lambda's, for a function that could not write it.
  const pattern = FilterPattern.anyTerm(
    'invocation failed',
    'Task timed out',
    'Status: timeout',
    'Status: error',
    'Uncaught Exception',
  );
  const metric = countInLogs(workers, namePrefix, 'FailedInvocations', pattern);
  return { kind: 'function-errors', meaning: 'A background function failed or timed out.', metric };
}

/** Only for the senders, whose lag makes every message late. The minute tick stands in for any stream. */
function streamStuck({ name: subject, lambda }: DeployedFunction): AlarmSpec {
  return {
    kind: 'stream-stuck',
    subject,
    meaning: "A function has fallen behind the outbox's stream.",
    metric: lambda.metric('IteratorAge', { period, statistic: Stats.MAXIMUM }),
    threshold: MAX_STREAM_LAG.toMilliseconds(),
  };
}

function isSender({ spec }: DeployedFunction): boolean {
  return spec.triggers.some((trigger) => trigger.kind === 'stream' && trigger.table === 'outbox');
}

function countInLogs(
  functions: readonly DeployedFunction[],
  namePrefix: string,
  name: string,
  filterPattern: IFilterPattern,
): Metric {
  const [namespace, metricName] = ['Weir', `${namePrefix}/${name}`];
  for (const { logGroup } of functions) {
    logGroup.addMetricFilter(name, { filterPattern, metricNamespace: namespace, metricName });
  }
  return new Metric({ namespace, metricName, period, statistic: Stats.SUM });
}

function queueStuck(subject: string, { queue, retrySeconds }: WorkQueue): AlarmSpec {
  return {
    kind: 'queue-stuck',
    subject,
    meaning: 'A message has waited longer than its retries can explain.',
    metric: queue.metricApproximateAgeOfOldestMessage({ period }),
    threshold: retrySeconds + QUEUE_WAIT_ALLOWANCE.toSeconds(),
  };
}

function deadLetters(subject: string, queue: IQueue): AlarmSpec {
  const metric = queue.metricApproximateNumberOfMessagesVisible({ period });
  return { kind: 'dead-letters', subject, meaning: 'A message failed at every attempt.', metric };
}

/** A send that a service refuses fails no invocation, so it shows only in the logs of the outbox's senders. */
function messageUnsent(functions: readonly DeployedFunction[], namePrefix: string): AlarmSpec {
  const filterPattern = FilterPattern.any(
    FilterPattern.stringValue('$.message', '=', 'message retrying'),
    FilterPattern.stringValue('$.message', '=', 'message failed'),
    FilterPattern.stringValue('$.code', '=', 'DailyQuota'),
  );
  const metric = countInLogs(functions.filter(isSender), namePrefix, 'UnsentMessages', filterPattern);
  return { kind: 'message-unsent', meaning: 'A mail or an alert was not accepted by its destination.', metric };
}

function reputation(kind: string, metricName: string, threshold: number): AlarmSpec {
  const metric = new Metric({ namespace: 'AWS/SES', metricName, period: Duration.hours(1), statistic: Stats.MAXIMUM });
  return { kind, meaning: "The account's rate is near that at which AWS reviews a sender.", metric, threshold };
}
