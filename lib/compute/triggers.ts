import { Duration } from 'aws-cdk-lib';
import { Rule, type RuleProps, RuleTargetInput, Schedule } from 'aws-cdk-lib/aws-events';
import { LambdaFunction } from 'aws-cdk-lib/aws-events-targets';
import { FilterCriteria, FilterRule, StartingPosition } from 'aws-cdk-lib/aws-lambda';
import { Trigger as DeploymentTrigger } from 'aws-cdk-lib/triggers';
import { acknowledge } from '../acknowledge.ts';
import { idOf } from '../names.ts';
import { type ScheduleName, SCHEDULES, type Trigger } from '../topology/index.ts';
import type { DeployedFunction } from './function.ts';
import { allow } from './permissions.ts';
import type { Resources } from './resources.ts';

/** A stream only wakes a worker, and so does the minute tick: a failing batch must not hold up the shard. */
const STREAM_RETRIES = 2;
const STREAM_BATCH_SIZE = 100;

type TriggerOf<Kind> = Extract<Trigger, { kind: Kind }>;

export function addTriggers(functions: readonly DeployedFunction[], resources: Resources): void {
  for (const target of functions) {
    for (const trigger of target.spec.triggers) addTrigger(target, trigger, resources, functions);
  }
}

/** Gives the construct, so that the compiler notices a kind of trigger with no case here. */
function addTrigger(
  target: DeployedFunction,
  trigger: Trigger,
  resources: Resources,
  functions: readonly DeployedFunction[],
): object | null {
  switch (trigger.kind) {
    case 'http':
      // Paths overlap between functions, so routes.ts adds them all together.
      return null;
    case 'invocation':
      // The callers' own policies allow it.
      return null;
    case 'schedule':
      return onSchedule(target, trigger.schedule);
    case 'queue':
      return onQueue(target, trigger, resources);
    case 'stream':
      return onStream(target, trigger, resources);
    case 'event':
      return onEvents(target, idOf(trigger.source, 'events'), resources, {
        eventBus: resources.eventBus,
        eventPattern: { source: [trigger.source] },
      });
    case 'mail-feedback':
      return onMailFeedback(target, resources);
    case 'deployment':
      return atDeployment(target, trigger.isGate ? functions : []);
  }
}

function atDeployment({ scope, lambda, spec }: DeployedFunction, gated: readonly DeployedFunction[]): object {
  // One role runs all the deployment's functions, and names them, so none of those can wait for another.
  const waiting = gated.filter((each) => each.spec.triggers.every(({ kind }) => kind !== 'deployment'));
  return new DeploymentTrigger(scope, 'AtDeployment', {
    handler: lambda,
    timeout: Duration.seconds(spec.timeoutSeconds),
    executeBefore: waiting.map((each) => each.lambda),
  });
}

/**
 * A rule for each function, since one takes only five targets. A rate counts from the rule's creation, so nothing in
 * it may change between deployments.
 */
function onSchedule({ scope, lambda }: DeployedFunction, schedule: ScheduleName): Rule {
  const { every, unit } = SCHEDULES[schedule];
  return new Rule(scope, idOf(schedule, 'schedule'), {
    schedule: Schedule.rate(unit === 'day' ? Duration.days(every) : Duration.minutes(every)),
    targets: [new LambdaFunction(lambda, { event: RuleTargetInput.fromObject({ schedule }) })],
  });
}

function onQueue({ lambda, role }: DeployedFunction, trigger: TriggerOf<'queue'>, { queues }: Resources): object {
  const { queueArn } = queues[trigger.queue].queue;
  allow(role, ['sqs:ReceiveMessage', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes'], [queueArn]);
  return lambda.addEventSourceMapping(idOf(trigger.queue, 'queue'), {
    eventSourceArn: queueArn,
    batchSize: trigger.batchSize,
    maxConcurrency: trigger.maxConcurrency,
    reportBatchItemFailures: true,
  });
}

function onStream({ lambda, role }: DeployedFunction, trigger: TriggerOf<'stream'>, { tables }: Resources): object {
  const { table, partitionPrefix } = trigger;
  const { tableStreamArn } = tables[table];
  if (!tableStreamArn) throw new Error(`The table ${table} has no stream`);
  allow(role, ['dynamodb:DescribeStream', 'dynamodb:GetRecords', 'dynamodb:GetShardIterator'], [tableStreamArn]);
  allow(role, ['dynamodb:ListStreams'], ['*']);
  acknowledge(role, 'IAM5[Resource::*]', 'Lambda needs dynamodb:ListStreams, which cannot be limited to a resource.');

  const keys = { pk: { S: FilterRule.beginsWith(partitionPrefix) } };
  return lambda.addEventSourceMapping(idOf(table, partitionPrefix, 'stream'), {
    eventSourceArn: tableStreamArn,
    startingPosition: StartingPosition.TRIM_HORIZON,
    batchSize: STREAM_BATCH_SIZE,
    retryAttempts: STREAM_RETRIES,
    filters: partitionPrefix ? [FilterCriteria.filter({ dynamodb: { Keys: keys } })] : undefined,
  });
}

function onMailFeedback(target: DeployedFunction, resources: Resources): Rule {
  // The default bus carries the events of every sender in the account.
  const tags = { 'ses:configuration-set': [resources.mailConfigurationSet.configurationSetName] };
  return onEvents(target, 'MailFeedback', resources, {
    eventPattern: {
      source: ['aws.ses'],
      detailType: ['Email Bounced', 'Email Complaint Received'],
      detail: { mail: { tags } },
    },
  });
}

function onEvents(
  { scope, lambda }: DeployedFunction,
  id: string,
  { failedEvents }: Resources,
  props: RuleProps,
): Rule {
  return new Rule(scope, id, { ...props, targets: [new LambdaFunction(lambda, { deadLetterQueue: failedEvents })] });
}
