import bundle from 'virtual:console';
import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { consoleRoutes, routedSegments } from './routes.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  return createApi(runtime, { routes: consoleRoutes(bundle), routedSegments });
}
