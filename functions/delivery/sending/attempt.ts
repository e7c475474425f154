import { unpack } from '../../platform/dynamodb/index.ts';
import type { Failure, Message } from '../message.ts';
import { MAX_CONTENT_BYTES } from '../outbox/new-message.ts';

export const MAX_REASON_LENGTH = 300;

export type Outcome =
  | { readonly result: 'sent' }
  /** `refused` is for a failure that no retry can mend. */
  | { readonly result: 'retry' | 'refused'; readonly failure: Failure }
  /** The service wants a pause. That is no fault of the message. */
  | { readonly result: 'throttled'; readonly failure: Failure; readonly pauseMs: number };

/** Never throws. */
export async function attempt(message: Message, send: (content: object) => Promise<Outcome>): Promise<Outcome> {
  try {
    const content = unpack(message.content);
    if (content !== null) return await send(content);
    const reason = `The message has more than ${MAX_CONTENT_BYTES} bytes when compressed.`;
    return { result: 'refused', failure: { code: 'TooLarge', reason } };
  } catch (error) {
    const { name, message: reason } = error instanceof Error ? error : new Error(String(error));
    return { result: 'retry', failure: { code: name, reason: reason.slice(0, MAX_REASON_LENGTH) } };
  }
}
