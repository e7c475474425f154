import type { IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { parseOrNothing } from './http.ts';
import { serve } from './server.ts';

export interface Received {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  text: string;
  /** The text as JSON, if it is JSON. */
  body: ReturnType<typeof JSON.parse>;
}

export interface Response {
  status: number;
  headers?: Record<string, string>;
  body?: unknown;
}

/** Answers in the service's place, drops the connection, or gives nothing to let the service answer. */
export type Fault = (request: Received) => Response | 'drop' | undefined | Promise<Response | 'drop' | undefined>;

export const ROUTING_KEY = '0123456789abcdef0123456789abcdef';
export const CHATTER_GROUP = '0F9000000000001';

async function receiver(service: (request: Received) => Response) {
  const requests: Received[] = [];
  const accepted: Received[] = [];
  let fault: Fault | undefined;

  const { url } = await serve((incoming, outgoing) => {
    const respond = async (sent: string) => {
      const { method = '', url: path = '', headers } = incoming;
      const request = { method, path, headers, text: sent, body: parseOrNothing(sent) };
      requests.push(request);
      const response = (await fault?.(request)) ?? service(request);
      if (response === 'drop') return void outgoing.destroy();
      if (response.status < 300 && !path.endsWith('/oauth2/token')) accepted.push(request);
      outgoing.writeHead(response.status, response.headers);
      outgoing.end(typeof response.body === 'string' ? response.body : JSON.stringify(response.body));
    };
    void text(incoming).then(respond, () => outgoing.destroy());
  });

  return {
    origin: url,
    /** Every request, whatever the answer. */
    requests,
    /** The messages that were answered with success. */
    accepted,
    bodies: () => accepted.map(({ body }) => body),
    /** Applies to every later request, until it is replaced. */
    fail: (next: Fault | undefined) => void (fault = next),
  };
}

const isJsonPost = ({ method, headers, body }: Received) =>
  method === 'POST' && headers['content-type']?.startsWith('application/json') && body !== undefined;
const isText = (value: unknown, max: number) => typeof value === 'string' && value !== '' && value.length <= max;

/** Any path is a destination of its own. */
export async function webhookReceiver() {
  const hook = await receiver((request) => ({ status: isJsonPost(request) ? 200 : 400 }));
  return { ...hook, url: `${hook.origin}/hooks/webhook-secret-path` };
}

export async function slackReceiver() {
  const slack = await receiver((request) =>
    isJsonPost(request) && isText(request.body.text, 40_000)
      ? { status: 200, body: 'ok' }
      : { status: 400, body: 'invalid_payload' },
  );
  const texts = (): string[] => slack.bodies().map((body) => body.text);
  return { ...slack, texts, url: `${slack.origin}/services/T000/B000/slack-secret-path` };
}

/** Give its `settings` to `startWeir`. `open` holds the dedup keys of the alerts that are not resolved. */
export async function pagerDutyReceiver() {
  const open = new Set<string>();
  const pagerDuty = await receiver((request) => {
    const { routing_key, event_action, dedup_key, payload } = request.body ?? {};
    const isTrigger =
      event_action === 'trigger' &&
      isText(payload?.summary, 1024) &&
      isText(payload.source, Infinity) &&
      ['critical', 'error', 'warning', 'info'].includes(payload.severity);
    const isEvent = isJsonPost(request) && request.path === '/v2/enqueue' && routing_key?.length === 32;
    if (!isEvent || !isText(dedup_key, 255) || !(isTrigger || event_action === 'resolve')) {
      return { status: 400, body: { status: 'invalid event', message: 'Event object is invalid' } };
    }
    open[isTrigger ? 'add' : 'delete'](dedup_key);
    return { status: 202, body: { status: 'success', message: 'Event processed', dedup_key } };
  });
  return { ...pagerDuty, open, settings: { 'pagerduty.base.url': pagerDuty.origin } };
}

/** Give its `settings` to `startWeir`. */
export async function chatterReceiver() {
  const client = { id: 'chatter-client', secret: 'chatter-client-secret' };
  let tokens = 0;
  const token = () => `chatter-token-${tokens}`;

  const chatter = await receiver((request): Response => {
    if (request.path === '/services/oauth2/token') {
      const form = new URLSearchParams(request.text);
      if (form.get('client_id') !== client.id || form.get('client_secret') !== client.secret) {
        return { status: 400, body: { error: 'invalid_client', error_description: 'invalid client credentials' } };
      }
      return { status: 200, body: { access_token: token(), instance_url: `http://${request.headers.host}` } };
    }
    if (request.headers.authorization !== `Bearer ${token()}`) {
      return { status: 401, body: [{ errorCode: 'INVALID_SESSION_ID', message: 'Session expired or invalid' }] };
    }
    const isPost = isJsonPost(request) && /^\/services\/data\/v\d+\.0\/chatter\/feed-elements$/.test(request.path);
    return isPost && request.body.feedElementType === 'FeedItem' && isText(textOf(request.body), 10_000)
      ? { status: 201, body: { id: '0D5000000000001' } }
      : { status: 400, body: [{ errorCode: 'POST_BODY_PARSE_ERROR', message: 'Not a feed item' }] };
  });

  return {
    ...chatter,
    posts: () => chatter.bodies().map((body) => ({ group: body.subjectId, text: textOf(body) })),
    expireToken: () => void (tokens += 1),
    settings: {
      'chatter.base.url': chatter.origin,
      'chatter.client.id': client.id,
      'chatter.client.secret': client.secret,
    },
  };
}

const textOf = (item: Received['body']): string => item.body?.messageSegments?.[0]?.text;
