import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi, json, route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const description = route({
    method: 'GET',
    path: '/weir/v1/openapi.json',
    access: 'reader',
    async handle({ request }) {
      // Not at the top: the document is made from every handler, this one included.
      const { default: document } = await import('virtual:openapi');
      return json({ ...document, servers: [{ url: request.baseUrl }] });
    },
  });
  return createApi(runtime, { routes: [description], authenticate: createAuthenticator(runtime) });
}
