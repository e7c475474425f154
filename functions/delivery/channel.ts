import type { Failure } from './message.ts';

export type Outcome =
  | { readonly result: 'sent' }
  /** `refused` is for a failure that no retry can mend. */
  | { readonly result: 'retry' | 'refused'; readonly failure: Failure }
  /** The service wants a pause. That is no fault of the message, so it is not counted as an attempt. */
  | { readonly result: 'throttled'; readonly failure: Failure; readonly pauseMs: number };

/** A way of sending, set up as the settings stand. */
export interface Channel<Content = object> {
  /** 0 for no limit. */
  readonly perSecond: number;
  /** Makes one attempt. It awaits `turn` just before it calls the service. A throw counts as `retry`. */
  send(target: string, content: Content, turn: () => Promise<void>): Promise<Outcome>;
}
