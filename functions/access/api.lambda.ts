import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { createAuthenticator } from './authenticator.ts';
import { keyRoutes } from './routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  // No cache here: a revoked key must not have time to mint its successor.
  return createApi(runtime, { routes: keyRoutes(runtime), authenticate: createAuthenticator(runtime, 0) });
}
