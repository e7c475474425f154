import * as z from 'zod/mini';
import { type Caller, ROLES } from '../platform/caller.ts';
import { type Family, isoTime, named } from '../platform/openapi.ts';

const grant = { owner: z.string(), role: z.enum(ROLES), subjectPrefix: z.optional(z.string()) };
const key = named('Key', z.object({ id: z.string(), ...grant, createdAt: isoTime, createdBy: z.string() }));

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Keys',
    description: 'API keys, each with an owner, a role and perhaps a subject prefix.',
    parameters: { id: "The key's ID." },
    operations: {
      'POST /weir/v1/keys': {
        id: 'createKey',
        summary: 'Make a key',
        description: 'Only a hash of the secret is stored, so it is shown this once.',
        answer: z.object({ id: z.string(), secret: z.string() }),
      },
      'GET /weir/v1/keys': { id: 'listKeys', summary: 'List the active keys', answer: z.array(key) },
      'GET /weir/v1/keys/self': {
        id: 'getOwnKey',
        summary: "Show the caller's own key",
        answer: z.object({ keyId: z.string(), ...grant }) satisfies z.ZodMiniType<Caller>,
      },
      'GET /weir/v1/keys/{id}': { id: 'getKey', summary: 'Show a key', answer: key },
      'DELETE /weir/v1/keys/{id}': { id: 'revokeKey', summary: 'Revoke a key', answer: 'no-content' },
    },
  },
];
