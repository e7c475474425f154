import { SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import { type Batching, sendInBatches } from './batches.ts';
import { type QueueName, queueVariable } from './resources.ts';
import { oncePerRuntime, requireVariable, type Runtime } from './runtime.ts';

const MESSAGES: Batching = { service: 'SQS', size: 10, inFlight: 8, stalls: 3 };

// The Region's endpoint serves every queue. Left on, this option warns on the console whenever the two hosts differ.
const sqsClient = oncePerRuntime((runtime) => new SQSClient({ ...runtime.aws, useQueueUrlAsEndpoint: false }));

/** Sends small JSON messages, each at least once. They only wake a worker: what is to be done is in a table. */
export class Queue<Message> {
  readonly #client: SQSClient;
  readonly #url: string;

  constructor(runtime: Runtime, name: QueueName) {
    this.#client = sqsClient(runtime);
    this.#url = requireVariable(runtime, queueVariable(name));
  }

  /** `delaySeconds` is at most 900. */
  async send(messages: readonly Message[], delaySeconds = 0): Promise<void> {
    const entries = messages.map((message, i) => ({
      Id: `${i}`,
      MessageBody: JSON.stringify(message),
      DelaySeconds: delaySeconds,
    }));
    await sendInBatches(entries, MESSAGES, async (Entries) => {
      const { Failed = [] } = await this.#client.send(new SendMessageBatchCommand({ QueueUrl: this.#url, Entries }));
      return Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
    });
  }
}
