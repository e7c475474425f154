import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { APIGatewayProxyEvent, APIGatewayProxyResult } from 'aws-lambda';
import { HttpError, type Reply } from '../../functions/platform/http/index.ts';
import { httpBindingFor } from '../../lib/topology/index.ts';
import { ACCOUNT } from '../addresses.ts';
import { bareRecord } from '../bare-record.ts';
import type { Invoke } from '../runtime/lambdas.ts';

const MAX_LAMBDA_PAYLOAD_BYTES = 6 * 1024 * 1024;
const MAX_METHOD_ARN_BYTES = 1600;
const INTEGRATION_TIMEOUT_MS = 29_000;
const API_ID = 'weir';
const STAGE = 'v1';

/** API Gateway's REST API with Lambda proxy integrations, limits included. */
export async function passThroughGateway(request: IncomingMessage, body: string, invoke: Invoke): Promise<Reply> {
  const event = toEvent(request, body);
  const { path, httpMethod } = event;
  if (path === '/ping' || path === '/sping') return { status: 200, body: 'healthy' };
  if (`arn:aws:execute-api:local:${ACCOUNT}:${API_ID}/${STAGE}/${httpMethod}${path}`.length > MAX_METHOD_ARN_BYTES) {
    throw new HttpError(414, 'The path is too long: API Gateway takes about 1,500 bytes.');
  }
  if (exceedsLambdaPayload(event, body)) throw new HttpError(413, 'The request exceeds the 6 MB that Lambda takes.');

  const binding = httpBindingFor(path);
  if (!binding) throw new HttpError(403, 'API Gateway has no such resource.');
  return toReply((await withTimeout(invoke(binding.functionName, event))) as APIGatewayProxyResult);
}

function toEvent({ url = '/', method = 'GET', rawHeaders, socket, headers }: IncomingMessage, body: string): Event {
  const queryStart = url.includes('?') ? url.indexOf('?') : url.length;
  const path = url.slice(0, queryStart).replace(/^\/+/, '/');
  const httpMethod = String(headers['x-http-method-override'] ?? method);
  const search = url.slice(queryStart + 1).replaceAll(';', '&');
  const query = search === '' ? undefined : grouped([...new URLSearchParams(`?${search}`)].flat());
  const fields = grouped(rawHeaders);
  return {
    httpMethod,
    path,
    headers: fields?.last ?? {},
    multiValueHeaders: fields?.all ?? {},
    queryStringParameters: query?.last ?? null,
    multiValueQueryStringParameters: query?.all ?? null,
    body: body === '' ? null : body,
    isBase64Encoded: false,
    requestContext: {
      accountId: ACCOUNT,
      apiId: API_ID,
      stage: STAGE,
      httpMethod,
      path: `/${STAGE}${path}`,
      requestId: randomUUID(),
      identity: { sourceIp: socket.remoteAddress ?? '' },
    },
  };
}

/** The real event has more, which says which resource matched and is otherwise empty without an authorizer. */
type Event = Omit<APIGatewayProxyEvent, 'requestContext' | 'resource' | 'pathParameters' | 'stageVariables'> & {
  readonly requestContext: object;
};

interface Grouped {
  readonly last: Record<string, string>;
  readonly all: Record<string, string[]>;
}

/** Takes names and values in turn. */
function grouped(fields: readonly string[]): Grouped | undefined {
  if (fields.length === 0) return undefined;
  const [last, all] = [bareRecord<string>(), bareRecord<string[]>()];
  for (let i = 0; i < fields.length; i += 2) {
    const [name = '', value = ''] = [fields[i], fields[i + 1]];
    last[name] = value;
    (all[name] ??= []).push(value);
  }
  return { last, all };
}

function exceedsLambdaPayload(payload: object, body: string): boolean {
  const couldExceed = body.length > MAX_LAMBDA_PAYLOAD_BYTES / 8;
  return couldExceed && Buffer.byteLength(JSON.stringify(payload)) > MAX_LAMBDA_PAYLOAD_BYTES;
}

function withTimeout(invocation: Promise<unknown>): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new HttpError(504, 'The function did not answer within 29 seconds.'));
    const timer = setTimeout(giveUp, INTEGRATION_TIMEOUT_MS);
    invocation
      .then(resolve, (cause) => reject(new HttpError(502, 'The function failed.', { cause })))
      .finally(() => clearTimeout(timer));
  });
}

function toReply(result: APIGatewayProxyResult): Reply {
  if (exceedsLambdaPayload(result, result.body)) throw new HttpError(502, 'The answer exceeds what Lambda can return.');
  const headers: Record<string, string> = {};
  for (const name in result.headers) {
    headers[name === 'www-authenticate' ? `x-amzn-remapped-${name}` : name] = String(result.headers[name]);
  }
  return { status: result.statusCode, headers, body: result.body };
}
