import { type ApiHandler, createApi } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  return createApi(runtime, { routes: [] });
}
