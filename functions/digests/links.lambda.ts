import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { linkRoutes, refuseLink } from './links/routes.ts';

/** Faces the internet even when the rest of the API is private, so it knows nothing of keys. */
export function createHandler(runtime: Runtime): ApiHandler {
  return createApi(runtime, { routes: linkRoutes(runtime), refuse: refuseLink });
}
