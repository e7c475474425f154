import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { deliveryRoutes } from './http/delivery-routes.ts';
import { suppressionRoutes } from './http/suppression-routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const routes = [...deliveryRoutes(runtime), ...suppressionRoutes(runtime)];
  return createApi(runtime, { routes, authenticate: createAuthenticator(runtime) });
}
