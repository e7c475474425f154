import { currentSettings } from '../../configs/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import {
  addressPolicyOf,
  OutboundError,
  type OutboundReply,
  type OutboundRequest,
} from '../../platform/outbound/index.ts';
import { registryInProcess } from '../../registry/index.ts';
import { HIDDEN, UnreadableSecretError } from '../../vault/index.ts';
import { connectionOf, type RemoteConnection } from '../connection.ts';
import { readConfig } from '../credentials.ts';
import { Outage, Refusal } from './failures.ts';
import type { Lease } from './lease.ts';
import type { Services } from './services.ts';

const MEDIA_TYPE = 'application/vnd.schemaregistry.v1+json';
const TIMEOUT_MS = 10_000;
/** Holds the largest schema, however much of it needs escaping. */
const MAX_REPLY_BYTES = 8 * 1024 * 1024;
/** Shorter text could as well be an error code. */
const SHORTEST_SCRUBBED = 8;

/** Carries one request of the registry protocol to the destination. */
export type Transport = (method: OutboundRequest['method'], target: string, body?: string) => Promise<OutboundReply>;

export async function openTransport(services: Services, lease: Lease): Promise<Transport> {
  const { runtime } = services;
  const { name, keyId, subjectPrefix } = lease.exporter;
  const connection = await readConfig(runtime, lease.exporter)
    .then(connectionOf)
    .catch((error: unknown) => {
      throw error instanceof UnreadableSecretError || error instanceof HttpError ? new Refusal(error.message) : error;
    });
  if (connection !== 'local') return overHttp(services, connection, lease.signal);

  const call = registryInProcess(runtime, { keyId, subjectPrefix, owner: `exporter ${name}`, role: 'admin' });
  return async (method, target, body) => ({ ...(await call(method, target, body)), headers: {} });
}

/** Stays with the first of the URLs that answers. */
function overHttp({ runtime, outbound }: Services, connection: RemoteConnection, signal: AbortSignal): Transport {
  const urls = [...connection.urls];
  const headers = { ...connection.headers, accept: `${MEDIA_TYPE}, application/json`, 'content-type': MEDIA_TYPE };
  const common = { headers, tls: connection.tls, signal, timeoutMs: TIMEOUT_MS, maxReplyBytes: MAX_REPLY_BYTES };

  return async (method, target, body) => {
    const policy = addressPolicyOf(await currentSettings(runtime));
    for (let untried = urls.length - 1; ; untried -= 1) {
      try {
        const reply = await outbound.send({ ...common, policy, method, url: `${urls[0]}${target}`, body });
        return reply.status < 400 ? reply : { ...reply, body: withoutCredentials(reply.body, connection) };
      } catch (error) {
        signal.throwIfAborted();
        if (!(error instanceof OutboundError)) throw error;
        if (!error.retryable) throw new Refusal(error.message);
        if (untried === 0) throw new Outage(error.message);
        urls.push(...urls.splice(0, 1));
      }
    }
  };
}

/** An error may repeat what it was sent, and it ends up in the trace, which any reader sees. */
function withoutCredentials(text: string, { headers: { authorization = '' } }: RemoteConnection): string {
  const sent = authorization.replace(/^\w+ /, '');
  const plain = authorization.startsWith('Basic ') ? Buffer.from(sent, 'base64').toString() : sent;
  return [sent, plain, plain.slice(plain.indexOf(':') + 1)]
    .filter((secret) => secret.length >= SHORTEST_SCRUBBED)
    .reduce((scrubbed, secret) => scrubbed.replaceAll(secret, HIDDEN), text);
}
