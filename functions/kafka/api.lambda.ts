import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { clusterRoutes } from './clusters/routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  return createApi(runtime, { routes: clusterRoutes(runtime), authenticate: createAuthenticator(runtime) });
}
