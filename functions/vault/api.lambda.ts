import { createAuthenticator } from '../access/index.ts';
import { type ApiHandler, createApi, json, route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { Keyring } from './keyring.ts';
import { measureRotation } from './rotation.ts';
import { SealedStore } from './store.ts';

export function createHandler(runtime: Runtime): ApiHandler {
  const keyring = new Keyring(runtime);
  const store = new SealedStore(runtime);
  const progress = route({
    method: 'GET',
    path: '/weir/v1/encryption',
    access: 'operator',
    handle: async () => json(await measureRotation(await keyring.fresh(), store)),
  });
  return createApi(runtime, { routes: [progress], authenticate: createAuthenticator(runtime) });
}
