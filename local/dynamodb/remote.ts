import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import type { DynamoEndpoint, DynamoReply } from './endpoint.ts';
import { replyToFailure } from './errors.ts';

const TIMEOUT_MS = 10_000;
const MAX_SOCKETS = 64;

/** Local DynamoDB servers want the shape of a signature and check no more. Some keep data per key and region. */
const UNSIGNED_HEADERS = {
  'content-type': 'application/x-amz-json-1.0',
  'x-amz-date': '20200101T000000Z',
  authorization:
    'AWS4-HMAC-SHA256 Credential=weir/20200101/us-east-1/dynamodb/aws4_request, ' +
    `SignedHeaders=content-type;host;x-amz-date;x-amz-target, Signature=${'0'.repeat(64)}`,
};

/** Forwards calls to a DynamoDB-compatible server. It reads no credentials, so AWS itself would refuse them. */
export function connectToDynamo(url: string, timeoutMs = TIMEOUT_MS): DynamoEndpoint {
  const target = URL.canParse(url) ? new URL(url) : undefined;
  if (target?.protocol !== 'http:' && target?.protocol !== 'https:') {
    throw new Error('The DynamoDB endpoint must be an http:// or https:// URL.');
  }
  const transport = target.protocol === 'https:' ? https : http;
  // With a timeout, the agent also drops an idle socket before the time that the server says it will.
  const agent = new transport.Agent({ keepAlive: true, maxSockets: MAX_SOCKETS, timeout: timeoutMs });

  const post = async (operation: string, input: unknown, signal: AbortSignal): Promise<DynamoReply> => {
    const headers = { ...UNSIGNED_HEADERS, 'x-amz-target': `DynamoDB_20120810.${operation}` };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = transport.request(target, { method: 'POST', agent, headers, signal }, resolve);
      request.on('error', reject).end(JSON.stringify(input));
    });
    return parseReply(response.statusCode ?? 500, await text(response));
  };

  return {
    async call(operation, input) {
      const deadline = new AbortController();
      const timer = setTimeout(() => deadline.abort(), timeoutMs);
      try {
        return await post(operation, input, deadline.signal);
      } catch (error) {
        const cause = deadline.signal.aborted ? `no answer within ${timeoutMs} ms` : error;
        return replyToFailure(new Error(`The call to DynamoDB at ${target.origin} failed`, { cause }));
      } finally {
        clearTimeout(timer);
      }
    },
    close: async () => agent.destroy(),
  };
}

function parseReply(status: number, body: string): DynamoReply {
  try {
    return { status, body: JSON.parse(body) };
  } catch {
    throw new Error(`it answered HTTP ${status} with a body that is not JSON`);
  }
}
