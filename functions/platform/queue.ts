import { SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import { backOff, inChunks, mapConcurrently } from './async.ts';
import { type QueueName, queueVariable } from './resources.ts';
import { oncePerRuntime, requireVariable, type Runtime } from './runtime.ts';

const MESSAGES_PER_BATCH = 10;
const BATCHES_IN_FLIGHT = 8;
const SEND_ATTEMPTS = 4;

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
    await mapConcurrently(inChunks(messages, MESSAGES_PER_BATCH), BATCHES_IN_FLIGHT, (batch) =>
      this.#sendBatch(batch, delaySeconds),
    );
  }

  async #sendBatch(batch: readonly Message[], DelaySeconds: number): Promise<void> {
    let Entries = batch.map((message, i) => ({ Id: `${i}`, MessageBody: JSON.stringify(message), DelaySeconds }));
    for (let attempt = 0; attempt < SEND_ATTEMPTS; attempt += 1) {
      if (attempt > 0) await backOff(attempt);
      const { Failed = [] } = await this.#client.send(new SendMessageBatchCommand({ QueueUrl: this.#url, Entries }));
      Entries = Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
      if (Entries.length === 0) return;
    }
    throw new Error(`SQS kept refusing ${Entries.length} messages for ${this.#url}`);
  }
}
