import { createHash, randomUUID } from 'node:crypto';
import type { SendMessageBatchRequest, SendMessageBatchRequestEntry } from '@aws-sdk/client-sqs';
import type { SQSBatchResponse, SQSRecord } from 'aws-lambda';
import { type Binding, bindingsOf, QUEUES, visibilitySecondsOf } from '../../lib/topology/index.ts';
import { ACCOUNT, queueUrlOf, REGION } from '../addresses.ts';
import type { Clock } from '../data/clock.ts';
import type { Background, EventSource } from '../runtime/background.ts';
import { type AwsCall, awsError, type AwsReply } from './call.ts';

const MAX_BATCH_ENTRIES = 10;
const MAX_BATCH_BYTES = 1024 * 1024;
const MAX_DELAY_SECONDS = 900;
const ENTRY_ID = /^[\w-]{1,80}$/;
const MESSAGE_BODY = /^[\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]+$/u;

interface Message {
  readonly id: string;
  readonly body: string;
  readonly sentAt: number;
  visibleAt: number;
  receives: number;
}

interface LocalQueue {
  readonly binding: Binding<'queue'>;
  readonly messages: Set<Message>;
  invocations: number;
}

const md5 = (text: string): string => createHash('md5').update(text).digest('hex');

/** SQS with Lambda's polling. Messages live in memory: they only wake workers, and so does the tick after a restart. */
export class Sqs implements EventSource {
  readonly #clock: Clock;
  readonly #background: Background;
  readonly #queues = bindingsOf('queue').map((binding): LocalQueue => ({
    binding,
    messages: new Set(),
    invocations: 0,
  }));

  constructor(clock: Clock, background: Background) {
    this.#clock = clock;
    this.#background = background;
  }

  sendMessageBatch(call: AwsCall): AwsReply {
    const { QueueUrl, Entries = [] }: Partial<SendMessageBatchRequest> = call.input;
    const queue = this.#queues.find(({ binding }) => queueUrlOf(binding.queue) === QueueUrl);
    if (!queue) return awsError(call, 'QueueDoesNotExist', `There is no queue ${QueueUrl}`);
    const problem = findProblem(Entries);
    if (problem) return awsError(call, 'InvalidParameterValue', problem);

    const sentAt = this.#clock.now();
    const Successful = Entries.map(({ Id, MessageBody: body = '', DelaySeconds = 0 }) => {
      const id = randomUUID();
      queue.messages.add({ id, body, sentAt, visibleAt: sentAt + DelaySeconds * 1000, receives: 0 });
      return { Id, MessageId: id, MD5OfMessageBody: md5(body) };
    });
    return { status: 200, body: { Successful, Failed: [] } };
  }

  poll(): void {
    for (const queue of this.#queues) {
      while (queue.invocations < queue.binding.maxConcurrency) {
        const batch = this.#receive(queue);
        if (batch.length === 0) break;
        this.#deliver(queue, batch);
      }
    }
  }

  #receive({ binding, messages }: LocalQueue): Message[] {
    const now = this.#clock.now();
    const batch: Message[] = [];
    for (const message of messages) {
      if (message.visibleAt > now) continue;
      // A dead letter. Each of its failures is in the log.
      if (message.receives === QUEUES[binding.queue].maxReceives) messages.delete(message);
      else if (batch.push(message) === binding.batchSize) break;
    }
    for (const message of batch) {
      message.receives += 1;
      message.visibleAt = now + visibilitySecondsOf(binding.spec) * 1000;
    }
    return batch;
  }

  #deliver(queue: LocalQueue, batch: readonly Message[]): void {
    const Records = batch.map((message) => toRecord(message, queue.binding.queue));
    queue.invocations += 1;
    this.#background.invoke(queue.binding.functionName, { Records }, (outcome) => {
      queue.invocations -= 1;
      const failures = outcome && (outcome.result as SQSBatchResponse).batchItemFailures;
      for (const message of batch) {
        if (failures?.every(({ itemIdentifier }) => itemIdentifier !== message.id)) queue.messages.delete(message);
      }
      this.poll();
    });
  }
}

function findProblem(entries: readonly SendMessageBatchRequestEntry[]): string | undefined {
  const bytes = entries.reduce((sum, { MessageBody = '' }) => sum + Buffer.byteLength(MessageBody), 0);
  const ids = new Set(entries.map(({ Id = '' }) => Id).filter((id) => ENTRY_ID.test(id)));
  const isDelay = (seconds = 0): boolean => Number.isInteger(seconds) && seconds >= 0 && seconds <= MAX_DELAY_SECONDS;
  if (entries.length === 0 || entries.length > MAX_BATCH_ENTRIES) return 'A batch must have 1 to 10 messages';
  if (bytes > MAX_BATCH_BYTES) return 'The batch exceeds 1 MiB';
  if (ids.size < entries.length) return 'Each message needs an ID of its own';
  if (!entries.every(({ DelaySeconds }) => isDelay(DelaySeconds))) return 'A delay must be 0 to 900 whole seconds';
  return entries.every(({ MessageBody = '' }) => MESSAGE_BODY.test(MessageBody))
    ? undefined
    : 'A message is empty, or has a character that XML does not allow';
}

function toRecord({ id, body, sentAt, receives }: Message, queueName: string): SQSRecord {
  return {
    messageId: id,
    receiptHandle: randomUUID(),
    body,
    md5OfBody: md5(body),
    attributes: {
      ApproximateReceiveCount: `${receives}`,
      ApproximateFirstReceiveTimestamp: `${sentAt}`,
      SentTimestamp: `${sentAt}`,
      SenderId: ACCOUNT,
    },
    messageAttributes: {},
    eventSource: 'aws:sqs',
    eventSourceARN: `arn:aws:sqs:${REGION}:${ACCOUNT}:weir-${queueName}`,
    awsRegion: REGION,
  };
}
