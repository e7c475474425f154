import type { APIGatewayProxyEvent, APIGatewayProxyEventV2 } from 'aws-lambda';
import { HttpError, quote } from './errors.ts';

export type GatewayEvent = APIGatewayProxyEvent | APIGatewayProxyEventV2;

export interface HttpRequest {
  readonly method: string;
  /** Still percent-encoded. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** By lower-case name. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: string;
  /** The TCP peer as the gateway saw it. No header has a say in it. */
  readonly sourceIp: string;
  /** The gateway's ID for the request, as in its access log. */
  readonly gatewayId: string;
  /** What the caller put before the path, going by its own headers. It is fit only for links in the answer. */
  readonly baseUrl: string;
}

export function readEvent(event: GatewayEvent): HttpRequest {
  const { method, path, query, sourceIp } = readTarget(event);
  const headers = new Map<string, string>();
  for (const name in event.headers) headers.set(name.toLowerCase(), event.headers[name] ?? '');
  const body = event.isBase64Encoded ? Buffer.from(event.body ?? '', 'base64').toString() : (event.body ?? '');
  const { requestId: gatewayId, stage } = event.requestContext;
  return { method, path, query, sourceIp, headers, body, gatewayId, baseUrl: baseUrlOf(headers, stage) };
}

/** Only API Gateway's own host names have the stage in their paths. */
function baseUrlOf(headers: HttpRequest['headers'], stage: string): string {
  const host = headers.get('host') ?? 'localhost';
  const origin = `${headers.get('x-forwarded-proto') ?? 'http'}://${host}`;
  return host.includes('.execute-api.') ? `${origin}/${stage}` : origin;
}

function readTarget(event: GatewayEvent): Pick<HttpRequest, 'method' | 'path' | 'query' | 'sourceIp'> {
  if (!('version' in event)) {
    const query = new URLSearchParams();
    for (const [name, values = []] of Object.entries(event.multiValueQueryStringParameters ?? {})) {
      for (const value of values) query.append(name, value);
    }
    return { method: event.httpMethod, path: event.path, query, sourceIp: event.requestContext.identity.sourceIp };
  }
  if (event.version !== '2.0' || !event.requestContext.domainName.includes('.lambda-url.')) {
    // It decodes %2F before the handler runs, so deleting the subject a/versions/1 would delete a version of a.
    throw new HttpError(500, 'Weir cannot run behind an HTTP API, which decodes paths. Use a REST API.');
  }
  const { method, sourceIp } = event.requestContext.http;
  return { method, path: event.rawPath, query: new URLSearchParams(event.rawQueryString), sourceIp };
}

/** Splits first and decodes second, so that an encoded slash stays inside its segment. */
export function segmentsOf(path: string): string[] {
  const segments = path.split('/').slice(1);
  if (segments.at(-1) === '') segments.pop();
  return segments.map((segment) => {
    if (segment === '') throw new HttpError(400, 'The path has an empty segment.');
    try {
      return segment.includes('%') ? decodeURIComponent(segment) : segment;
    } catch {
      throw new HttpError(400, `The path segment ${quote(segment)} is not valid percent-encoded UTF-8.`);
    }
  });
}

/** Gives `undefined` for an empty body. The content type is not consulted. */
export function readJsonBody({ method, body }: Pick<HttpRequest, 'method' | 'body'>): unknown {
  // Also drops a byte-order mark.
  const text = body.trim();
  // Some clients send a placeholder with every DELETE.
  if (text === '' || (method === 'DELETE' && !text.startsWith('{'))) return undefined;
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message can quote the body, which may hold a secret.
    const position = /at position (\d+)/.exec(String(error))?.[0];
    throw new HttpError(400, `The request body is not valid JSON${position ? ` ${position}` : ''}.`);
  }
}
