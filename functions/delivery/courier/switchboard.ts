import { setTimeout } from 'node:timers/promises';
import { currentSettings } from '../../configs/index.ts';
import { addressPolicyOf, OutboundClient, OutboundError } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { vaultOf } from '../../vault/index.ts';
import { chatterChannel } from '../channels/chatter.ts';
import type { HttpChannel, Post } from '../channels/http-channel.ts';
import { pagerDutyChannel } from '../channels/pagerduty.ts';
import { slackChannel } from '../channels/slack.ts';
import { webhookChannel } from '../channels/webhook.ts';
import { isSecretDestination } from '../destination.ts';
import type { ChannelName, Message } from '../message.ts';
import { secretNameOf } from '../outbox/layout.ts';
import { attempt, type Outcome } from '../sending/attempt.ts';
import { retryDelayMs } from '../sending/retry.ts';
import { RateLimiter } from './rate-limiter.ts';

/** For all the calls of one attempt. It fits in the time that a worker keeps back to wind down. */
const ATTEMPT_TIMEOUT_MS = 10_000;

const FAILURE_CODES = {
  address: 'AddressNotAllowed',
  network: 'Unreachable',
  timeout: 'Timeout',
  tls: 'TlsFailed',
  redirect: 'Redirect',
  'too-large': 'ReplyTooLarge',
  request: 'BadUrl',
} as const;

/** Puts a message through to its channel. It outlives invocations, with its connections, tokens and rates. */
export class Switchboard {
  readonly rates: RateLimiter;
  readonly #runtime: Runtime;
  readonly #client = new OutboundClient();
  readonly #channels: Partial<Record<ChannelName, HttpChannel>>;

  constructor(runtime: Runtime) {
    this.rates = new RateLimiter(runtime);
    this.#runtime = runtime;
    this.#channels = {
      slack: slackChannel,
      pagerduty: pagerDutyChannel,
      webhook: webhookChannel(runtime),
      chatter: chatterChannel(runtime),
    };
  }

  channelOf({ channel: name }: Message): HttpChannel {
    const channel = this.#channels[name];
    if (!channel) throw new Error(`The channel ${name} does not post over HTTP`);
    return channel;
  }

  /** Resolves when the destination's rate allows another call. */
  async turn(line: string, { rate }: HttpChannel): Promise<void> {
    const waitMs = rate ? this.rates.reserve(line, rate) : 0;
    if (waitMs > 0) await setTimeout(waitMs);
  }

  /** Makes one attempt. Never throws. */
  send(message: Message): Promise<Outcome> {
    return attempt(message, (payload) => this.#send(message, payload).catch(outcomeOfError));
  }

  async #send(message: Message, payload: object): Promise<Outcome> {
    const { id, channel, target } = message;
    const signal = AbortSignal.timeout(ATTEMPT_TIMEOUT_MS);
    const settings = await currentSettings(this.#runtime);
    const to = isSecretDestination(channel) ? await vaultOf(this.#runtime).read(secretNameOf(id)) : target;
    if (to === undefined) {
      return { result: 'refused', failure: { code: 'NoDestination', reason: 'The vault has lost the destination.' } };
    }

    const policy = addressPolicyOf(settings);
    const post: Post = (url, body, headers) => {
      const all = { 'content-type': 'application/json', ...headers };
      return this.#client.send({ method: 'POST', url, body, headers: all, policy, signal });
    };
    const backOffMs = retryDelayMs(message);
    return this.channelOf(message).send({ id, to, payload, settings, post, backOffMs, now: this.#runtime.now });
  }
}

function outcomeOfError(error: unknown): Outcome {
  if (!(error instanceof OutboundError)) throw error;
  // The receiver's owner can mend a certificate without anyone retrying here.
  const result = error.retryable || error.failure === 'tls' ? 'retry' : 'refused';
  return { result, failure: { code: FAILURE_CODES[error.failure], reason: error.message } };
}
