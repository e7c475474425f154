import type { DynamoDBRecord } from 'aws-lambda';
import { type Binding, bindingsOf } from '../../lib/topology/index.ts';
import { REGION, tableNameOf } from '../addresses.ts';
import type { Background, EventSource } from '../runtime/background.ts';
import type { AwsCall } from './call.ts';
import { itemActionsOf } from './item-actions.ts';

const BATCH_SIZE = 100;

interface Reader {
  readonly binding: Binding<'stream'>;
  readonly waiting: DynamoDBRecord[];
  busy: boolean;
}

/**
 * DynamoDB Streams, made from the writes that pass through this process. Records carry keys only, and every put
 * counts as an insert. A failed batch is dropped: streams only wake workers, and so does the minute tick.
 */
export class Streams implements EventSource {
  readonly #background: Background;
  readonly #readers = bindingsOf('stream').map((binding): Reader => ({ binding, waiting: [], busy: false }));

  constructor(background: Background) {
    this.#background = background;
  }

  /** Is told of each DynamoDB call that succeeded. */
  observe(call: AwsCall): void {
    for (const { table, change } of itemActionsOf(call)) {
      if (!change) continue;
      const { eventName, pk, sk } = change;
      for (const { binding, waiting } of this.#readers) {
        if (table !== tableNameOf(binding.table) || !pk.startsWith(binding.partitionPrefix)) continue;
        const dynamodb = { Keys: { pk: { S: pk }, sk: { S: sk } }, StreamViewType: 'KEYS_ONLY' } as const;
        waiting.push({ eventSource: 'aws:dynamodb', awsRegion: REGION, eventName, dynamodb });
      }
    }
  }

  poll(): void {
    for (const reader of this.#readers) {
      if (reader.busy || reader.waiting.length === 0) continue;
      reader.busy = true;
      this.#background.invoke(reader.binding.functionName, { Records: reader.waiting.splice(0, BATCH_SIZE) }, () => {
        reader.busy = false;
      });
    }
  }
}
