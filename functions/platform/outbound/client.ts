import * as http from 'node:http';
import * as https from 'node:https';
import { type AddressPolicy, findUrlProblem } from './addresses.ts';
import { asOutboundError, codeOf, OutboundError } from './errors.ts';
import { guardedLookup, type Resolver, systemResolver } from './lookup.ts';
import type { TlsMaterial } from './tls.ts';

const DEFAULT_TIMEOUT_MS = 10_000;
const DEFAULT_MAX_REPLY_BYTES = 1024 * 1024;
const IDLE_SOCKET_MS = 4000;
const REDIRECTS = new Set([301, 302, 303, 307, 308]);

export interface OutboundRequest {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  readonly url: string;
  readonly policy: AddressPolicy;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  readonly tls?: TlsMaterial;
  /** For the whole call, from the DNS lookup to the reply's last byte. @default 10 s */
  readonly timeoutMs?: number;
  /** @default 1 MiB */
  readonly maxReplyBytes?: number;
  /** Ends the call early, as a timeout. */
  readonly signal?: AbortSignal;
}

export interface OutboundReply {
  readonly status: number;
  readonly headers: http.IncomingHttpHeaders;
  readonly body: string;
}

/** The one way in which Weir calls a URL that a user gave it. Keep an instance: it reuses connections. */
export class OutboundClient {
  readonly #resolve: Resolver;
  readonly #agents = new Map<string, http.Agent>();

  constructor(resolve = systemResolver) {
    this.#resolve = resolve;
  }

  /** Gives the reply whatever its status, unless it is a redirect. Throws only `OutboundError`. */
  async send(request: OutboundRequest): Promise<OutboundReply> {
    const problem = findUrlProblem(request.url, request.policy);
    if (problem) throw new OutboundError('address', `The URL ${problem}.`, false);

    const url = new URL(request.url);
    const deadline = new AbortController();
    const giveUp = (): void => deadline.abort();
    const timer = setTimeout(giveUp, request.timeoutMs ?? DEFAULT_TIMEOUT_MS);
    request.signal?.addEventListener('abort', giveUp);
    try {
      if (request.signal?.aborted) giveUp();
      const response = await this.#open(url, request, deadline.signal);
      return await readReply(response, url.host, request.maxReplyBytes ?? DEFAULT_MAX_REPLY_BYTES);
    } catch (error) {
      if (deadline.signal.aborted) throw new OutboundError('timeout', `${url.host} timed out.`, true);
      throw asOutboundError(error, url.host);
    } finally {
      clearTimeout(timer);
      request.signal?.removeEventListener('abort', giveUp);
    }
  }

  #open(url: URL, request: OutboundRequest, signal: AbortSignal): Promise<http.IncomingMessage> {
    const { method, body, tls, policy } = request;
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
    const headers = { 'user-agent': 'Weir', ...request.headers, ...length };
    const transport = url.protocol === 'https:' ? https : http;
    const agent = this.#agentFor(transport, policy);

    return new Promise((resolve, reject) => {
      let isAnswered = false;
      const outgoing = transport.request(url, { ...tls, method, headers, agent, signal });
      outgoing.on('response', (response) => {
        isAnswered = true;
        resolve(response);
      });
      outgoing.on('error', (error) => {
        // The other side may have closed an idle connection unnoticed, as happens while Lambda has the process frozen.
        const wasStale = outgoing.reusedSocket && !isAnswered && ['ECONNRESET', 'EPIPE'].includes(codeOf(error));
        if (wasStale) resolve(this.#open(url, request, signal));
        else reject(error);
      });
      outgoing.on('close', () => reject(new Error('The connection closed with no reply')));
      outgoing.end(body);
    });
  }

  /** Each policy has its own pool, so a socket that one policy allowed is never reused under a stricter one. */
  #agentFor(transport: typeof http | typeof https, policy: AddressPolicy): http.Agent {
    const pool = [transport === https, policy.loopback, policy.private].join();
    const agent =
      this.#agents.get(pool) ??
      new transport.Agent({ keepAlive: true, timeout: IDLE_SOCKET_MS, lookup: guardedLookup(policy, this.#resolve) });
    this.#agents.set(pool, agent);
    return agent;
  }
}

async function readReply(response: http.IncomingMessage, host: string, maxBytes: number): Promise<OutboundReply> {
  const { statusCode: status = 0, headers } = response;
  if (REDIRECTS.has(status)) {
    response.destroy();
    throw new OutboundError('redirect', `${host} answered with a redirect (${status}). Give the final URL.`, false);
  }

  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw new OutboundError('too-large', `${host} sent more than ${maxBytes} bytes.`, false);
    chunks.push(chunk);
  }
  return { status, headers, body: Buffer.concat(chunks).toString() };
}

/** How long a reply asks its caller to wait, if it says. */
export function retryAfterMs({ headers }: Pick<OutboundReply, 'headers'>, now: number): number | undefined {
  const text = headers['retry-after']?.trim() ?? '';
  const ms = /^\d+(\.\d+)?$/.test(text) ? Number(text) * 1000 : Date.parse(text) - now;
  return Number.isFinite(ms) ? Math.max(0, ms) : undefined;
}
