import { createAuthenticator } from '../access/index.ts';
import { KafkaRefusedError } from '../kafka/index.ts';
import { type ApiHandler, createApi, type HttpError, json, type Reply } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { configRoutes } from './http/config-routes.ts';
import { historyRoutes } from './http/history-routes.ts';
import { servicesOf } from './http/services.ts';

/** Kafka REST's codes for what a broker refuses, by status. */
const REFUSAL_CODES = new Map([
  [400, 40002],
  [403, 40301],
]);

function refuse(error: HttpError): Reply {
  const code = error instanceof KafkaRefusedError ? REFUSAL_CODES.get(error.status) : undefined;
  return json({ error_code: code ?? error.code, message: error.message }, error.status);
}

export function createHandler(runtime: Runtime): ApiHandler {
  const services = servicesOf(runtime);
  const routes = [...configRoutes(services), ...historyRoutes(services)];
  return createApi(runtime, { routes, refuse, authenticate: createAuthenticator(runtime) });
}
