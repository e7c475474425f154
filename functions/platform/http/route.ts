import type * as z from 'zod/mini';
import type { Caller, Role } from '../caller.ts';
import type { Logger } from '../log.ts';
import { HttpError, quote } from './errors.ts';
import type { Reply } from './reply.ts';
import type { HttpRequest } from './request.ts';

/**
 * Who may call a route:
 * - a role: a key with that role or a higher one;
 * - `operator`: an administrator's key with no subject prefix;
 * - `public`: anyone. The route does its own checking, and is told the caller if a valid key came along.
 */
export type Access = Role | 'operator' | 'public';

type ParameterNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | ParameterNames<Rest> : never;

export interface Call<Path = string, Who extends Access = Access, Query = unknown, Body = unknown> {
  readonly request: HttpRequest;
  readonly params: Readonly<Record<ParameterNames<Path>, string>>;
  readonly query: Query;
  readonly body: Body;
  readonly caller: Who extends 'public' ? Caller | undefined : Caller;
  readonly log: Logger;
}

export interface Route<Path = string, Who extends Access = Access, Query = unknown, Body = unknown> {
  readonly method: 'GET' | 'POST' | 'PUT' | 'DELETE';
  /** Such as `/subjects/{subject}/versions`. The first route that matches is taken. */
  readonly path: Path;
  readonly access: Who;
  /** Is given each parameter's first value. */
  readonly query?: z.ZodMiniType<Query>;
  readonly body?: z.ZodMiniType<Body>;
  handle(call: Call<Path, Who, Query, Body>): Reply | Promise<Reply>;
}

/** Types a route's handler from its path, access and schemas. */
export function route<Path extends string, Who extends Access, Query = undefined, Body = undefined>(
  definition: Route<Path, Who, Query, Body>,
): Route {
  return definition as Route;
}

export interface RouteMatch {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
}

export class Router {
  readonly #patterns: readonly { readonly route: Route; readonly parts: readonly string[] }[];

  constructor(routes: readonly Route[]) {
    this.#patterns = routes.map((each) => ({ route: each, parts: each.path.split('/').filter(Boolean) }));
  }

  /** Gives the refusal instead of throwing it, because a caller without a key is owed a 401 first. */
  match(method: string, segments: readonly string[]): RouteMatch | HttpError {
    const onPath = this.#patterns.filter(
      ({ parts }) => parts.length === segments.length && parts.every((part, i) => isHole(part) || part === segments[i]),
    );
    const found = onPath.find((each) => each.route.method === (method === 'HEAD' ? 'GET' : method));
    if (found) {
      const params: Record<string, string> = {};
      for (const [i, part] of found.parts.entries()) if (isHole(part)) params[part.slice(1, -1)] = segments[i] ?? '';
      return { route: found.route, params };
    }

    const path = quote(`/${segments.join('/')}`);
    if (onPath.length === 0) return new HttpError(404, `There is no route ${path}.`);
    const allowed = new Set(onPath.map((each) => each.route.method));
    return new HttpError(405, `${path} takes ${[...allowed].join(', ')}, not ${method}.`);
  }
}

const isHole = (part: string): boolean => part.startsWith('{');
