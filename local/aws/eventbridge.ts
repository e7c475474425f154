import { randomUUID } from 'node:crypto';
import type { PutEventsRequest } from '@aws-sdk/client-eventbridge';
import type { EventBridgeEvent } from 'aws-lambda';
import { bindingsOf } from '../../lib/topology/index.ts';
import { ACCOUNT, REGION } from '../addresses.ts';
import type { Clock } from '../data/clock.ts';
import type { Background } from '../runtime/background.ts';
import { type AwsCall, awsError, type AwsReply } from './call.ts';

const MAX_ENTRIES = 10;
const MAX_REQUEST_BYTES = 1024 * 1024;

/** Weir's event bus, and the rule on the default bus that catches SES's events. */
export class EventBridge {
  readonly #clock: Clock;
  readonly #background: Background;
  /** By function. The first of each list is being handled. */
  readonly #undelivered = new Map<string, unknown[]>();

  constructor(clock: Clock, background: Background) {
    this.#clock = clock;
    this.#background = background;
  }

  putEvents(call: AwsCall): AwsReply {
    const { Entries = [] }: Partial<PutEventsRequest> = call.input;
    const bytes = Buffer.byteLength(JSON.stringify(Entries));
    if (Entries.length === 0 || Entries.length > MAX_ENTRIES || bytes >= MAX_REQUEST_BYTES) {
      return awsError(call, 'ValidationException', 'A request must have 1 to 10 events, in under 1 MB');
    }
    const results = Entries.map(({ Source = '', DetailType = '', Detail = '' }) => {
      if (!Source || !DetailType || !Detail.startsWith('{')) return { ErrorCode: 'InvalidArgument' };
      const event = this.#eventOf(Source, DetailType, JSON.parse(Detail));
      for (const { source, functionName } of bindingsOf('event')) {
        if (source === Source) this.#deliver(functionName, event);
      }
      return { EventId: event.id };
    });
    const FailedEntryCount = results.filter(({ ErrorCode }) => ErrorCode).length;
    return { status: 200, body: { FailedEntryCount, Entries: results } };
  }

  reportMailFeedback(detailType: string, detail: object): void {
    const event = this.#eventOf('aws.ses', detailType, detail);
    for (const { functionName } of bindingsOf('mail-feedback')) this.#background.invoke(functionName, event);
  }

  /** One at a time for each function: in a single process, a burst of them would only get in each other's way. */
  #deliver(functionName: string, event: unknown): void {
    const events = this.#undelivered.get(functionName) ?? [];
    this.#undelivered.set(functionName, events);
    const deliverFirst = (): void =>
      this.#background.invoke(functionName, events[0], () => {
        events.shift();
        if (events.length > 0) deliverFirst();
      });
    if (events.push(event) === 1) deliverFirst();
  }

  #eventOf(source: string, detailType: string, detail: unknown): EventBridgeEvent<string, unknown> {
    const time = new Date(this.#clock.now()).toISOString().replace(/\.\d+/, '');
    const origin = { version: '0', id: randomUUID(), account: ACCOUNT, region: REGION, resources: [] };
    return { ...origin, time, source, 'detail-type': detailType, detail };
  }
}
