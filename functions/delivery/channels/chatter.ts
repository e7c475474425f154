import * as z from 'zod/mini';
import { secretSetting } from '../../configs/index.ts';
import type { OutboundReply } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Outcome } from '../sending/attempt.ts';
import { type HttpChannel, outcomeOf, type Posting } from './http-channel.ts';

const FEED_PATH = '/services/data/v62.0/chatter/feed-elements';
const TOKEN_PATH = '/services/oauth2/token';
/** The hourly limit and the daily one. */
const THROTTLES = [503, 429];

const grant = z.object({ access_token: z.string().check(z.minLength(1)), instance_url: z.optional(z.string()) });
const signInError = z.object({ error: z.string().check(z.regex(/^[a-z]{1,20}(_[a-z]{1,20}){1,5}$/)) });
const feedErrors = z.array(z.object({ errorCode: z.string().check(z.regex(/^[A-Z_]{1,60}$/)) }));

interface Session {
  readonly token: string;
  readonly instanceUrl: string;
}

const NOT_CONFIGURED: Outcome = {
  result: 'retry',
  failure: { code: 'NotConfigured', reason: 'Set chatter.client.id and chatter.client.secret.' },
};

export function chatterChannel(runtime: Runtime): HttpChannel {
  const sessions = new Sessions();

  async function postOnce(posting: Posting, form: string): Promise<Outcome | 'expired'> {
    const session = await sessions.open(posting, form);
    if ('result' in session) return session;
    const headers = { authorization: `Bearer ${session.token}` };
    const reply = await posting.post(session.instanceUrl + FEED_PATH, JSON.stringify(posting.payload), headers);
    if (reply.status === 401) {
      sessions.end(session);
      return 'expired';
    }
    const code = read(reply, feedErrors)?.[0]?.errorCode;
    return outcomeOf(reply, posting, { service: 'Chatter', code, throttlesWith: THROTTLES });
  }

  return {
    callsAtOnce: 1,
    async send(posting) {
      const form = await signInForm(runtime, posting);
      if (form === undefined) return NOT_CONFIGURED;
      const first = await postOnce(posting, form);
      const outcome = first === 'expired' ? await postOnce(posting, form) : first;
      if (outcome !== 'expired') return outcome;
      return { result: 'retry', failure: { code: 'HTTP 401', reason: 'Chatter refused a new token.' } };
    },
  };
}

/** Keeps one token for all groups, until it is refused or the credentials change. */
class Sessions {
  #credentials = '';
  #opening: Promise<Session | Outcome> | undefined;
  #current: Session | undefined;

  async open(posting: Posting, form: string): Promise<Session | Outcome> {
    const credentials = `${posting.settings['chatter.base.url']} ${form}`;
    if (this.#current && credentials === this.#credentials) return this.#current;
    this.#opening ??= this.#signIn(posting, form, credentials).finally(() => (this.#opening = undefined));
    return this.#opening;
  }

  /** Another group may have replaced it already. */
  end(session: Session): void {
    if (this.#current === session) this.#current = undefined;
  }

  async #signIn(posting: Posting, form: string, credentials: string): Promise<Session | Outcome> {
    const base = posting.settings['chatter.base.url'];
    const reply = await posting.post(base + TOKEN_PATH, form, { 'content-type': 'application/x-www-form-urlencoded' });
    const granted = read(reply, grant);
    if (!granted) return signInFailure(reply, posting);
    this.#credentials = credentials;
    this.#current = { token: granted.access_token, instanceUrl: (granted.instance_url ?? base).replace(/\/$/, '') };
    return this.#current;
  }
}

async function signInForm(runtime: Runtime, { settings }: Posting): Promise<string | undefined> {
  const id = settings['chatter.client.id'];
  const secret = await secretSetting(runtime, 'chatter.client.secret');
  const refreshToken = await secretSetting(runtime, 'chatter.refresh.token');
  if (id === null || secret === null) return undefined;

  const form = new URLSearchParams({ client_id: id, client_secret: secret });
  form.set('grant_type', refreshToken === null ? 'client_credentials' : 'refresh_token');
  if (refreshToken !== null) form.set('refresh_token', refreshToken);
  return form.toString();
}

/** Never final: the message is sound, and goes once an operator has mended the credentials. */
function signInFailure(reply: OutboundReply, posting: Posting): Outcome {
  const code = read(reply, signInError)?.error;
  const outcome = outcomeOf(reply, posting, { service: "Salesforce's sign-in", code, throttlesWith: THROTTLES });
  if (outcome.result !== 'sent') return outcome.result === 'refused' ? { ...outcome, result: 'retry' } : outcome;
  return { result: 'retry', failure: { code: 'NoToken', reason: "Salesforce's sign-in gave no token." } };
}

function read<Value>({ body }: OutboundReply, schema: z.ZodMiniType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(body));
  } catch {
    // Not the parser's error, which would quote the reply.
    return undefined;
  }
}
