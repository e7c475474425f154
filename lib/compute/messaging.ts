import { Duration, type Stack } from 'aws-cdk-lib';
import { EventBus, type IEventBus } from 'aws-cdk-lib/aws-events';
import { ConfigurationSet, EmailSendingEvent, EventDestination, type IConfigurationSet } from 'aws-cdk-lib/aws-ses';
import { type IQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { QueueName } from '../../functions/platform/resources.ts';
import { idOf, recordOf } from '../names.ts';
import { bindingsOf, namesIn, QUEUES, visibilitySecondsOf } from '../topology/index.ts';

const PROTECTED = { encryption: QueueEncryption.SQS_MANAGED, enforceSSL: true } as const;

export interface WorkQueue {
  readonly queue: IQueue;
  readonly deadLetters: IQueue;
  /** How long a message that keeps failing takes to reach the dead letters. */
  readonly retrySeconds: number;
}

export interface Messaging {
  readonly queues: Readonly<Record<QueueName, WorkQueue>>;
  readonly eventBus: IEventBus;
  /** Holds the events from a bus that could not be delivered or handled. */
  readonly failedEvents: IQueue;
  readonly mailConfigurationSet: IConfigurationSet;
}

export function createMessaging(stack: Stack, namePrefix: string): Messaging {
  return {
    queues: recordOf(namesIn(QUEUES), (name) => createWorkQueue(stack, name, namePrefix)),
    eventBus: new EventBus(stack, 'EventBus', { eventBusName: namePrefix }),
    failedEvents: createDeadLetterQueue(stack, 'events', namePrefix),
    mailConfigurationSet: createConfigurationSet(stack, namePrefix),
  };
}

function createWorkQueue(stack: Stack, name: QueueName, namePrefix: string): WorkQueue {
  const consumer = bindingsOf('queue').find(({ queue }) => queue === name);
  if (!consumer) throw new Error(`No function in the topology reads the queue ${name}`);
  const visibilitySeconds = visibilitySecondsOf(consumer.spec);
  const { maxReceives } = QUEUES[name];

  const deadLetters = createDeadLetterQueue(stack, name, namePrefix);
  const queue = new Queue(stack, idOf(name, 'queue'), {
    ...PROTECTED,
    queueName: `${namePrefix}-${name}`,
    visibilityTimeout: Duration.seconds(visibilitySeconds),
    deadLetterQueue: { queue: deadLetters, maxReceiveCount: maxReceives },
  });
  return { queue, deadLetters, retrySeconds: maxReceives * visibilitySeconds };
}

function createDeadLetterQueue(stack: Stack, source: string, namePrefix: string): IQueue {
  return new Queue(stack, idOf(source, 'dead-letters'), {
    ...PROTECTED,
    queueName: `${namePrefix}-${source}-dead-letters`,
    retentionPeriod: Duration.days(14),
  });
}

function createConfigurationSet(stack: Stack, namePrefix: string): IConfigurationSet {
  const set = new ConfigurationSet(stack, 'MailConfigurationSet', { configurationSetName: namePrefix });
  set.addEventDestination('Feedback', {
    // SES publishes to no other bus.
    destination: EventDestination.eventBus(EventBus.fromEventBusName(stack, 'DefaultBus', 'default')),
    events: [EmailSendingEvent.BOUNCE, EmailSendingEvent.COMPLAINT],
  });
  return set;
}
