import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { Keyring } from './keyring.ts';
import { reencrypt } from './rotation.ts';
import { SealedStore } from './store.ts';

export function createHandler(runtime: Runtime): LambdaHandler {
  const keyring = new Keyring(runtime);
  const store = new SealedStore(runtime);
  return createWorker(runtime, (_event, invocation) => reencrypt(keyring, store, invocation));
}
