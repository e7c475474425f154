import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { maintenanceRoutes } from './maintenance/routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  return createApi(runtime, { routes: maintenanceRoutes(runtime), authenticate: createAuthenticator(runtime) });
}
