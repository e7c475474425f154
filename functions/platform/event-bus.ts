import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { type Batching, sendInBatches } from './batches.ts';
import { EVENT_BUS_VARIABLE } from './resources.ts';
import { requireVariable, type Runtime } from './runtime.ts';

const EVENTS: Batching = { service: 'EventBridge', size: 10, inFlight: 1, stalls: 3 };
/** The refusals of one event that a later call may not meet. */
const PASSING_ERRORS = new Set(['InternalException', 'InternalFailure', 'ThrottlingException']);

export interface BusEvent {
  readonly source: string;
  readonly type: string;
  /** Under 100 KB as JSON, so that ten fit in one call. */
  readonly detail: object;
}

export class EventBus {
  readonly #client: EventBridgeClient;
  readonly #name: string;

  constructor(runtime: Runtime) {
    this.#client = new EventBridgeClient({ ...runtime.aws });
    this.#name = requireVariable(runtime, EVENT_BUS_VARIABLE);
  }

  /** Throws unless every event was accepted; some may have been. */
  async publish(events: readonly BusEvent[]): Promise<void> {
    const entries = events.map(({ source, type, detail }) => ({
      EventBusName: this.#name,
      Source: source,
      DetailType: type,
      Detail: JSON.stringify(detail),
    }));
    await sendInBatches(entries, EVENTS, async (Entries) => {
      // The results are in the order of the entries.
      const { Entries: results = [] } = await this.#client.send(new PutEventsCommand({ Entries }));
      const lasting = results.find(({ ErrorCode }) => ErrorCode && !PASSING_ERRORS.has(ErrorCode));
      if (lasting) throw new Error(`EventBridge refused an event: ${lasting.ErrorCode}`);
      return Entries.filter((_, i) => results[i]?.ErrorCode);
    });
  }
}
