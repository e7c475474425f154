import type { MiddlewareObj } from '@middy/core';
import type { APIGatewayProxyResult, Context } from 'aws-lambda';
import type { Caller } from '../caller.ts';
import { Logger } from '../log.ts';
import type { Runtime } from '../runtime.ts';
import { HttpError } from './errors.ts';
import { json, type Reply } from './reply.ts';
import { type GatewayEvent, type HttpRequest, readEvent } from './request.ts';

/** One request, and what is learned while answering it. */
export interface Exchange {
  readonly request: HttpRequest;
  readonly requestId: string;
  readonly log: Logger;
  readonly startedAt: number;
  caller?: Caller;
  contentType?: string;
}

export type ExchangeContext = Context & { exchange: Exchange };
type Refuse = (error: HttpError, request: HttpRequest | undefined) => Reply;

const ECHOED_REQUEST_ID = /^[\x20-\x7e]{1,200}$/;

const refuseWithCode: Refuse = ({ code, message, status }) => json({ error_code: code, message }, status);

/** Gives each request an ID, turns errors into answers, and logs one line for it. */
export function exchangeMiddleware(
  runtime: Runtime,
  refuse = refuseWithCode,
): MiddlewareObj<GatewayEvent, APIGatewayProxyResult, Error, ExchangeContext> {
  function logAnswer({ request, log, caller, startedAt }: Exchange, status: number | undefined): void {
    const ms = Math.round(runtime.elapsed() - startedAt);
    log.info('request', { method: request.method, path: request.path, status, ms, keyId: caller?.keyId });
  }

  return {
    before({ event, context }) {
      const request = readEvent(event);
      const given = request.headers.get('x-request-id') ?? '';
      const requestId = ECHOED_REQUEST_ID.test(given) ? given : request.gatewayId;
      context.exchange = { request, requestId, log: new Logger(runtime, requestId), startedAt: runtime.elapsed() };
    },
    after: ({ context, response }) => logAnswer(context.exchange, response?.statusCode),
    onError(invocation) {
      const { error, context } = invocation;
      // Absent when the event itself could not be read.
      const exchange: Exchange | undefined = context.exchange;
      const refusal =
        error instanceof HttpError ? error : new HttpError(500, 'Weir failed. Its log has the cause, by request ID.');
      if (refusal.status >= 500) (exchange?.log ?? new Logger(runtime, context.awsRequestId)).error('failure', error);

      invocation.response = toGatewayResult(refuse(refusal, exchange?.request), exchange);
      if (exchange) logAnswer(exchange, invocation.response.statusCode);
    },
  };
}

export function toGatewayResult(reply: Reply, exchange: Exchange | undefined): APIGatewayProxyResult {
  const headers: Record<string, string> = { 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' };
  if (reply.body !== '') headers['content-type'] = exchange?.contentType ?? 'application/json';
  if (reply.status === 401) headers['www-authenticate'] = 'Basic realm="Weir"';
  if (exchange) headers['x-request-id'] = exchange.requestId;
  const body = exchange?.request.method === 'HEAD' ? '' : reply.body;
  return { statusCode: reply.status, headers: Object.assign(headers, reply.headers), body };
}
