import * as z from 'zod/mini';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { readSecret } from '../platform/secrets.ts';
import { createWorker } from '../platform/worker.ts';
import { hashSecret, KEY_ID_PATTERN, KeyStore } from './key-store.ts';

const adminKey = z.object({ id: z.string().check(z.regex(KEY_ID_PATTERN)), secret: z.string().check(z.minLength(1)) });

/**
 * Makes the key in Secrets Manager an administrator's, so that no API function needs to read that secret.
 * It runs at deployment. Running it after changing the secret is the way back in when every key is lost.
 */
export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const store = new KeyStore(runtime);

  return createWorker(runtime, async (_event, { log }) => {
    const { id, secret } = parseAdminKey(await readSecret(runtime, 'admin_key'));
    const secretHash = hashSecret(secret);
    if ((await store.find(id))?.secretHash === secretHash) return;

    await store.save({ id, owner: 'admin', role: 'admin', secretHash, createdAt: runtime.now(), createdBy: 'weir' });
    log.info('first administrator key installed', { id });
  });
}

function parseAdminKey(text: string): z.infer<typeof adminKey> {
  try {
    return adminKey.parse(JSON.parse(text));
  } catch {
    // The parser's error would quote the secret.
    throw new Error('The administrator key must be JSON with an id (no colon or space) and a secret');
  }
}
