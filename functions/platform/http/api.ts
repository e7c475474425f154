import middy from '@middy/core';
import type { APIGatewayProxyResult } from 'aws-lambda';
import { type Caller, hasRole, isOperator } from '../caller.ts';
import type { LambdaHandler, Runtime } from '../runtime.ts';
import { HttpError } from './errors.ts';
import { type Exchange, type ExchangeContext, exchangeMiddleware, toGatewayResult } from './exchange.ts';
import { fitsInLambdaReply, type Reply } from './reply.ts';
import { type GatewayEvent, type HttpRequest, readJsonBody, segmentsOf } from './request.ts';
import type { Access, Route } from './route.ts';
import { Router } from './router.ts';
import { validate } from './validation.ts';

/** It shows its routes, from which the OpenAPI document is made. */
export type ApiHandler = LambdaHandler<GatewayEvent, APIGatewayProxyResult> & Pick<ApiDefinition, 'routes'>;

export interface ApiDefinition {
  readonly routes: readonly Route[];
  /** Gives the owner of the key in an `Authorization` header, if it is valid. Omit it when every route is public. */
  readonly authenticate?: (authorization: string) => Promise<Caller | undefined>;
  /** Words a refusal in the manner of this family of routes. @default `{error_code, message}` */
  readonly refuse?: (error: HttpError, request: HttpRequest | undefined) => Reply;
  /** Picks the content type of the answer, or throws. @default application/json */
  readonly negotiate?: (request: HttpRequest) => string;
  /** The path segments to route by. @default all of them */
  readonly routedSegments?: (segments: readonly string[]) => readonly string[];
  /** @default the body as JSON, whatever its content type */
  readonly readBody?: (request: HttpRequest) => unknown;
}

/** A Lambda handler that serves the routes behind API Gateway. */
export function createApi(runtime: Runtime, api: ApiDefinition): ApiHandler {
  const router = new Router(api.routes);

  async function identify({ headers }: HttpRequest): Promise<Caller | undefined> {
    const authorization = headers.get('authorization');
    return runtime.assumedCaller ?? (authorization === undefined ? undefined : api.authenticate?.(authorization));
  }

  async function serve(exchange: Exchange): Promise<Reply> {
    const { request, log } = exchange;
    const segments = segmentsOf(request.path);
    const match = router.match(request.method, api.routedSegments?.(segments) ?? segments);
    const caller = (exchange.caller = await identify(request));
    if (match instanceof HttpError) {
      if (api.authenticate) admit('reader', caller, request);
      throw match;
    }

    const { route, params } = match;
    admit(route.access, caller, request);
    if (api.negotiate) exchange.contentType = api.negotiate(request);
    const query = route.query && validate(route.query, firstValues(request.query), 'The query');
    const body = route.body && validate(route.body, (api.readBody ?? readJsonBody)(request), 'The request body');

    const reply = await route.handle({ request, params, query, body, caller, log });
    if (!fitsInLambdaReply(reply.body)) throw replyTooLarge();
    return reply;
  }

  const handler = middy<GatewayEvent, APIGatewayProxyResult, Error, ExchangeContext>({ timeoutEarlyInMillis: 0 })
    .use(exchangeMiddleware(runtime, api.refuse))
    .handler(async (_event, { exchange }) => toGatewayResult(await serve(exchange), exchange));
  // The middleware completes the context before the handler sees it.
  const handle: LambdaHandler<GatewayEvent, APIGatewayProxyResult> = (event, context) =>
    handler(event, context as ExchangeContext);
  return Object.assign(handle, { routes: api.routes });
}

export function replyTooLarge(): HttpError {
  return new HttpError(422, 'The answer would exceed 6 MB. Ask for it in pages, with the parameters offset and limit.');
}

function admit(access: Access, caller: Caller | undefined, request: HttpRequest): void {
  if (access === 'public') return;
  if (!caller) {
    const problem = request.headers.has('authorization') ? 'The API key is not valid' : 'An API key is required';
    throw new HttpError(401, `${problem}. Send id:secret as Basic or Bearer authorization.`);
  }
  requireAccess(access, caller);
}

export function requireAccess(access: Exclude<Access, 'public'>, caller: Caller): void {
  const role = access === 'operator' ? 'admin' : access;
  if (!hasRole(caller, role)) throw new HttpError(403, `This needs the role ${role}; the key has ${caller.role}.`);
  if (access === 'operator' && !isOperator(caller)) {
    throw new HttpError(403, 'This affects the whole deployment, so it needs a key with no subject prefix.');
  }
}

function firstValues(query: URLSearchParams): Record<string, string> {
  return Object.fromEntries([...query].reverse());
}
