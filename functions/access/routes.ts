import { randomBytes } from 'node:crypto';
import * as z from 'zod/mini';
import { ROLES } from '../platform/caller.ts';
import { HttpError, json, noContent, quote, route, type Route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { isoTime } from '../platform/time.ts';
import { type ApiKey, hashSecret, KeyStore } from './key-store.ts';

const MAX_ACTIVE_KEYS = 2000;

const label = (longest: number): z.ZodMiniString =>
  z.string().check(z.minLength(1), z.maxLength(longest), z.regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be printable text'));

/** A prefix is compared with names as answers spell them, and those never start with `:.:` or a wildcard. */
const subjectPrefix = label(255).check(
  z.refine((prefix) => !/^:[.*]:/.test(prefix), 'must be like orders- for the default context, or :.eu:orders-'),
);

// Strict, because a misspelt subjectPrefix would silently make a key with no limit.
const newKey = z.strictObject({ owner: label(200), role: z.enum(ROLES), subjectPrefix: z.nullish(subjectPrefix) });

function describeKey({ id, owner, role, subjectPrefix, createdAt, createdBy }: ApiKey): object {
  return { id, owner, role, subjectPrefix, createdAt: isoTime(createdAt), createdBy };
}

export function keyRoutes(runtime: Runtime): Route[] {
  const store = new KeyStore(runtime);

  async function activeKey(id: string): Promise<ApiKey> {
    const key = await store.find(id);
    if (!key || key.revokedAt !== undefined) throw new HttpError(404, `There is no active key ${quote(id)}.`);
    return key;
  }

  return [
    route({
      method: 'POST',
      path: '/weir/v1/keys',
      access: 'operator',
      body: newKey,
      async handle({ body, caller, log }) {
        if ((await store.listActive()).length >= MAX_ACTIVE_KEYS) {
          throw new HttpError(422, `There are already ${MAX_ACTIVE_KEYS} active keys. Revoke one first.`);
        }
        const id = `wk${randomBytes(9).toString('hex')}`;
        const secret = randomBytes(32).toString('hex');
        await store.save({
          ...body,
          id,
          subjectPrefix: body.subjectPrefix ?? undefined,
          secretHash: hashSecret(secret),
          createdAt: runtime.now(),
          createdBy: caller.owner,
        });
        log.info('key created', { id, role: body.role });
        return json({ id, secret });
      },
    }),
    route({
      method: 'GET',
      path: '/weir/v1/keys',
      access: 'operator',
      handle: async () => json((await store.listActive()).sort((a, b) => a.createdAt - b.createdAt).map(describeKey)),
    }),
    route({
      method: 'GET',
      path: '/weir/v1/keys/self',
      access: 'reader',
      handle: ({ caller: { keyId, owner, role, subjectPrefix } }) => json({ keyId, owner, role, subjectPrefix }),
    }),
    route({
      method: 'GET',
      path: '/weir/v1/keys/{id}',
      access: 'operator',
      handle: async ({ params }) => json(describeKey(await activeKey(params.id))),
    }),
    route({
      method: 'DELETE',
      path: '/weir/v1/keys/{id}',
      access: 'operator',
      async handle({ params }) {
        await store.revoke((await activeKey(params.id)).id, runtime.now());
        return noContent();
      },
    }),
  ];
}
