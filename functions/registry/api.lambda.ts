import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { negotiate, readBody } from './http/negotiation.ts';
import { routedSegments } from './http/paths.ts';
import { schemaRoutes } from './http/schema-routes.ts';
import { scopeRoutes } from './http/scope-routes.ts';
import { serverRoutes } from './http/server-routes.ts';
import { subjectRoutes } from './http/subject-routes.ts';
import { countingRefusals } from './refusal-count.ts';
import { Registry } from './registry.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const registry = new Registry(runtime);
  return createApi(runtime, {
    routes: [
      ...serverRoutes(runtime),
      ...schemaRoutes(registry),
      ...subjectRoutes(registry).map((route) => countingRefusals(runtime, route)),
      ...scopeRoutes(registry, runtime),
    ],
    authenticate: createAuthenticator(runtime),
    negotiate,
    readBody,
    routedSegments,
  });
}
