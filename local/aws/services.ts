import type { Clock } from '../data/clock.ts';
import type { Mailbox } from '../data/mailbox.ts';
import type { DynamoEndpoint } from '../dynamodb/index.ts';
import type { Background, EventSource } from '../runtime/background.ts';
import { type AwsCall, type AwsEndpoint, awsError, type AwsReply } from './call.ts';
import { EventBridge } from './eventbridge.ts';
import { invokeFunction } from './lambda.ts';
import { Schedules } from './schedules.ts';
import { sendRawEmail } from './ses.ts';
import { Sqs } from './sqs.ts';
import { Streams } from './streams.ts';

export interface Surroundings {
  readonly dynamo: DynamoEndpoint;
  readonly clock: Clock;
  readonly mailbox: Mailbox;
  /** Values by secret ID. */
  readonly secrets: ReadonlyMap<string, string>;
  readonly background: Background;
}

export interface Services {
  /** Serves them all. */
  readonly aws: AwsEndpoint;
  /** They invoke nothing until they are polled. */
  readonly eventSources: readonly EventSource[];
}

/** The stand-ins for AWS. */
export function createServices({ dynamo, clock, mailbox, secrets, background }: Surroundings): Services {
  const events = new EventBridge(clock, background);
  const sqs = new Sqs(clock, background);
  const streams = new Streams(background);

  async function callDynamo(call: AwsCall): Promise<AwsReply> {
    const reply = await dynamo.call(call.operation, call.input);
    if (reply.status === 200) streams.observe(call);
    return reply;
  }

  function getSecretValue(call: AwsCall): AwsReply {
    const SecretString = secrets.get(String(call.input.SecretId));
    if (SecretString === undefined) return awsError(call, 'ResourceNotFoundException', 'There is no such secret');
    return { status: 200, body: { SecretString } };
  }

  const aws: AwsEndpoint = async (call) => {
    if (call.service === 'dynamodb') return callDynamo(call);
    switch (`${call.service}:${call.operation}`) {
      case 'cloudwatch:GetMetricData':
        // No MSK cluster reports to a laptop.
        return { status: 200, body: { MetricDataResults: [] } };
      case 'lambda:Invoke':
        return invokeFunction(call, background);
      case 'events:PutEvents':
        return events.putEvents(call);
      case 'secretsmanager:GetSecretValue':
        return getSecretValue(call);
      case 'ses:SendRawEmail':
        return sendRawEmail(call, mailbox, events);
      case 'sqs:SendMessageBatch':
        return sqs.sendMessageBatch(call);
      default:
        return awsError(call, 'InvalidAction', `There is no local stand-in for ${call.service}:${call.operation}`);
    }
  };
  return { aws, eventSources: [new Schedules(clock, background), sqs, streams] };
}
