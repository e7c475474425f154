import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { collectionRoutes } from './http/collection-routes.ts';
import { queryRoutes } from './http/query-routes.ts';
import { refuseWithStatus } from './http/refusal.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const routes = [...collectionRoutes(runtime), ...queryRoutes(runtime)];
  return createApi(runtime, { routes, authenticate: createAuthenticator(runtime), refuse: refuseWithStatus });
}
