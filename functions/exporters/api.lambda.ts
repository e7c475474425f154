import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { negotiate, readBody } from '../registry/index.ts';
import { Lifecycle } from './lifecycle.ts';
import { exporterRoutes } from './routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const routes = exporterRoutes(new Lifecycle(runtime));
  return createApi(runtime, { routes, authenticate: createAuthenticator(runtime), negotiate, readBody });
}
