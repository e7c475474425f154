import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import { inChunks } from './async.ts';
import { EVENT_BUS_VARIABLE } from './resources.ts';
import { requireVariable, type Runtime } from './runtime.ts';

const EVENTS_PER_CALL = 10;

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
    for (const batch of inChunks(events, EVENTS_PER_CALL)) {
      const Entries = batch.map(({ source, type, detail }) => ({
        EventBusName: this.#name,
        Source: source,
        DetailType: type,
        Detail: JSON.stringify(detail),
      }));
      const { FailedEntryCount, Entries: results = [] } = await this.#client.send(new PutEventsCommand({ Entries }));
      if (FailedEntryCount) {
        const code = results.find(({ ErrorCode }) => ErrorCode)?.ErrorCode;
        throw new Error(`EventBridge refused ${FailedEntryCount} events: ${code}`);
      }
    }
  }
}
