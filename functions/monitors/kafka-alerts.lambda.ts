import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { firingRoutes } from './http/firing-routes.ts';
import { silenceRoutes } from './http/silence-routes.ts';
import { kafkaRoutes } from './kafka/routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const routes = [...kafkaRoutes(runtime), ...silenceRoutes(runtime), ...firingRoutes(runtime)];
  return createApi(runtime, { routes, authenticate: createAuthenticator(runtime) });
}
