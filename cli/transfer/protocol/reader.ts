import * as z from 'zod/mini';
import { ignoreNotFound, path, type RegistryClient, RegistryError, type RequestOptions } from '../../client.ts';
import { CONTENT_FIELDS } from '../model/content.ts';
import { contextOf, DEFAULT_CONTEXT, DEFAULT_SCOPE, scopeOf } from '../model/names.ts';

/** The most that `/schemas` gives at once. */
const PAGE_SIZE = 1000;

/** A registry that can only be read, as a source is. */
export type Readable = Pick<RegistryClient, 'url' | 'get'>;
type Query = RequestOptions['query'];

export const versionAnswer = z.object({
  subject: z.string(),
  version: z.int(),
  id: z.int(),
  guid: z.nullish(z.string()),
  ts: z.nullish(z.int()),
  aliases: z.nullish(z.array(z.string())),
  ...CONTENT_FIELDS,
});
export type VersionAnswer = z.infer<typeof versionAnswer>;

const idAnswer = z.object({ maxId: z.nullish(z.int()), ...CONTENT_FIELDS });

export async function ask<Answer>(
  registry: Readable,
  shape: z.ZodMiniType<Answer>,
  route: string,
  query?: Query,
): Promise<Answer> {
  const answer = shape.safeParse(await registry.get(route, query));
  if (answer.success) return answer.data;
  throw new Error(`GET ${registry.url}${route} did not answer as a schema registry does. Check the URL.`);
}

/** For `.catch`, where an older server may not have the route at all. */
export function ignoreUnsupported(error: unknown): undefined {
  if (error instanceof RegistryError && [404, 405, 501].includes(error.status)) return undefined;
  throw error;
}

/** For `.catch`, where a server without contexts may refuse the name of one. */
export function ignoreInvalidName(error: unknown): undefined {
  if (error instanceof RegistryError && [400, 422].includes(error.status)) return undefined;
  throw error;
}

interface Listing<Item> {
  readonly route: string;
  readonly query: Query;
  readonly item: z.ZodMiniType<Item>;
  readonly keyOf: (item: NoInfer<Item>) => string;
}

/** Reads until a page brings nothing new, which suits a server with smaller pages and one with no paging alike. */
export async function* listAll<Item>(
  registry: Readable,
  { route, query, item, keyOf }: Listing<Item>,
): AsyncGenerator<Item> {
  const seen = new Set<string>();
  for (let offset = 0, limit = PAGE_SIZE; ;) {
    const page = await ask(registry, z.array(item), route, { ...query, offset, limit }).catch((error: unknown) => {
      if (limit > 1 && error instanceof RegistryError && [413, 422].includes(error.status)) return 'too large' as const;
      throw error;
    });
    if (page === 'too large') {
      limit = Math.ceil(limit / 4);
      continue;
    }
    const fresh = page.filter((each) => !seen.has(keyOf(each)));
    if (fresh.length === 0) return;
    for (const each of fresh) seen.add(keyOf(each));
    yield* fresh;
    offset += page.length;
    limit = Math.min(limit * 2, PAGE_SIZE);
  }
}

export async function listNames(registry: Readable, route: string, query?: Query): Promise<string[]> {
  const names: string[] = [];
  for await (const name of listAll(registry, { route, query, item: z.string(), keyOf: String })) names.push(name);
  return names;
}

/** What an ID stands for in its holder's context, with that context's counter. */
export function askById(
  registry: Readable,
  { subject, id }: { subject: string; id: number },
): Promise<z.infer<typeof idAnswer> | undefined> {
  const context = contextOf(subject);
  const query = { subject: context === DEFAULT_CONTEXT ? undefined : scopeOf(context), fetchMaxId: true };
  return ask(registry, idAnswer, path`/schemas/ids/${id}`, query).catch(ignoreNotFound);
}

/** A server without contexts knows the default one only by the bare route. */
export function routeOf(record: 'config' | 'mode', scope: string): string {
  return scope === DEFAULT_SCOPE ? `/${record}` : path`/${record}/${scope}`;
}
