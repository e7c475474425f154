import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { alertRoutes } from './alerts/routes.ts';
import { refuse } from './http.ts';
import { leadRoutes } from './leads/routes.ts';
import { triggerRoute } from './runs/trigger.ts';
import { interestRoutes } from './sends/interest.ts';
import { sendRoutes } from './sends/routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const features = [triggerRoute, alertRoutes, sendRoutes, leadRoutes, interestRoutes];
  const routes = features.flatMap((routesOf) => routesOf(runtime));
  return createApi(runtime, { routes, refuse, authenticate: createAuthenticator(runtime) });
}
