import * as z from 'zod/mini';
import { type Key, Table } from '../../platform/dynamodb/index.ts';
import { HttpError, json, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { wholeNumber } from '../http/query.ts';
import { Registry } from '../registry.ts';
import { Budget } from './budget.ts';
import { readContentPage, readHead, readLogPage, readRowPage } from './pages.ts';
import { stepsBody, takeSteps } from './steps.ts';

const BASE = '/weir/v1/maintenance';
const MAX_DIGESTS = 500;
const MAX_KEY_LENGTH = 1024;

const position = wholeNumber(0);
const logQuery = z.object({
  after: z._default(position, 0),
  skip: z._default(position, 0),
  through: position,
  indexes: z.optional(z.enum(['true', 'false'])),
});

const digest = z.string().check(z.regex(/^[\w-]{43}$/, 'must be a SHA-256 in base64url'));
const contentsBody = z.object({ digests: z.array(digest).check(z.maxLength(MAX_DIGESTS)) });

/** What `weir backup`, `restore`, `migrate` and `verify` need beyond the protocol. */
export function maintenanceRoutes(runtime: Runtime): Route[] {
  const table = new Table(runtime, 'schemas');
  const registry = new Registry(runtime);
  const access = 'operator';

  return [
    route({ method: 'GET', path: `${BASE}/head`, access, handle: async () => json(await readHead(table)) }),
    route({
      method: 'GET',
      path: `${BASE}/log`,
      access,
      query: logQuery,
      handle: async ({ query }) =>
        json(await readLogPage(table, new Budget(runtime), { ...query, indexes: query.indexes === 'true' })),
    }),
    route({
      method: 'GET',
      path: `${BASE}/rows`,
      access,
      query: z.object({ cursor: z.optional(z.string()) }),
      handle: async ({ query: { cursor } }) => json(await readRowPage(table, cursor ? keyIn(cursor) : undefined)),
    }),
    route({
      method: 'POST',
      path: `${BASE}/contents`,
      access,
      body: contentsBody,
      handle: async ({ body }) => json(await readContentPage(table, new Budget(runtime), body.digests)),
    }),
    route({
      method: 'POST',
      path: `${BASE}/steps`,
      access,
      body: stepsBody,
      handle: async ({ caller, body }) => json(await takeSteps(registry, caller, new Budget(runtime), body)),
    }),
  ];
}

function keyIn(cursor: string): Key {
  const part = z.string().check(z.regex(/^[\x20-\x7e]+$/), z.maxLength(MAX_KEY_LENGTH));
  try {
    return z.object({ pk: part, sk: part }).parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new HttpError(400, 'cursor must be the next of an earlier page.');
  }
}
