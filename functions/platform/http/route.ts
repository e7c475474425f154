import type * as z from 'zod/mini';
import type { Caller, Role } from '../caller.ts';
import type { Logger } from '../log.ts';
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
