import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { HttpError, json, type Reply } from '../../functions/platform/http/index.ts';
import { atEndOfTurn } from '../end-of-turn.ts';

/** API Gateway's limits. */
const MAX_BODY_BYTES = 10 * 1024 * 1024;
const MAX_HEADER_BYTES = 10_240;
/** Above the time for which clients keep an idle connection, so that they never reuse one as it closes. */
const KEEP_ALIVE_MS = 310_000;

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

export type Serve = (request: IncomingMessage, body: string) => Promise<Reply>;

export interface Listener {
  readonly url: string;
  close(): Promise<void>;
}

/** Listens on loopback only. */
export async function listen(port: number, serve: Serve, onFailure: (error: unknown) => void): Promise<Listener> {
  function refusalOf(error: unknown): Reply {
    const { code, message, status } = error instanceof HttpError ? error : new HttpError(500, 'Weir failed.');
    if (status >= 500) onFailure(error);
    return json({ error_code: code, message }, status);
  }

  const answer = atEndOfTurn<[ServerResponse, Reply]>((answers) => {
    for (const [response, reply] of answers) {
      try {
        send(response, reply);
      } catch (error) {
        onFailure(error);
        response.destroy();
      }
    }
  });

  const server = createServer(
    { maxHeaderSize: MAX_HEADER_BYTES, keepAliveTimeout: KEEP_ALIVE_MS },
    (request, response) => {
      readBody(request)
        .then((body) => serve(request, body))
        .then(
          (reply) => answer([response, reply]),
          (error) => answer([response, refusalOf(error)]),
        );
    },
  );
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => close(server) };
}

/** Keeps out web pages, which can reach loopback from a browser directly or by rebinding their own name to it. */
export function refuseForeignCaller({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!LOOPBACK_HOST.test(host)) throw new HttpError(403, 'The Host header must be 127.0.0.1 or localhost.');
  if (origin === undefined) return;
  const port = /:\d+$/.exec(host)?.[0] ?? '';
  if (!['127.0.0.1', 'localhost'].some((name) => origin === `http://${name}${port}`)) {
    throw new HttpError(403, 'Requests from another Origin are refused.');
  }
}

/** Reads an oversized body to its end too, so that the client gets to hear the refusal. */
function readBody(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on('data', (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes <= MAX_BODY_BYTES) chunks.push(chunk);
    });
    request.on('error', () => reject(new HttpError(400, 'The request was cut short.')));
    request.on('end', () => {
      if (bytes > MAX_BODY_BYTES) reject(new HttpError(413, 'The request exceeds the 10 MB that API Gateway takes.'));
      else resolve(Buffer.concat(chunks).toString());
    });
  });
}

function send(response: ServerResponse, { status, headers, body }: Reply): void {
  const described =
    body === '' ? {} : { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, Object.assign(described, headers)).end(body);
}

async function close(server: Server): Promise<void> {
  const closed = once(server.close(), 'close');
  server.closeAllConnections();
  await closed;
}
