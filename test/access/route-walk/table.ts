import type { Request } from '../../support/http.ts';
import type { World } from './world.ts';

/**
 * Who may call a route, stated apart from the route itself. Beside the roles:
 * - `operator`: an administrator with no prefix;
 * - `trigger`: an operator, or anyone from an allowed address;
 * - `link`: whoever has the token, and no key without it;
 * - `public`: anyone.
 */
export type Who = 'reader' | 'writer' | 'admin' | 'operator' | 'trigger' | 'link' | 'public';

export type Params = Record<string, string | number>;

export interface Call {
  params?: Params;
  query?: string;
  body?: unknown;
}

/** Sets up what one successful call needs, and gives that call. */
export type Prepare = (world: World) => Call | Promise<Call>;

export type Row = Who | [Who, Call | Prepare];

export interface Section {
  /** Those that a row does not give. */
  params?: (world: World) => Params;
  /** Whether the routes name something that other owners may not touch. */
  isPrivate?: boolean;
  /** By method and path. */
  rows: Record<string, Row>;
}

export interface Sample {
  name: string;
  who: Who;
  isPrivate: boolean;
  prepare(world: World, overrides?: Params): Promise<Request>;
}

export function fill(template: string, params: Params) {
  return template.replace(/\{(\w+)\}/g, (_hole, name) => {
    if (params[name] === undefined) throw new Error(`${template} has no sample ${name}`);
    return encodeURIComponent(params[name]);
  });
}

export function samplesOf({ params: defaults, isPrivate = false, rows }: Section): Sample[] {
  return Object.entries(rows).map(([name, row]) => {
    const [who, given] = typeof row === 'string' ? [row, {}] : row;
    const [method, template] = name.split(' ') as [string, string];
    async function prepare(world: World, overrides: Params = {}) {
      const { params, query, body }: Call = typeof given === 'function' ? await given(world) : given;
      const path = fill(template, { ...defaults?.(world), ...params, ...overrides });
      return { method, path: query ? `${path}?${query}` : path, body };
    }
    return { name, who, isPrivate, prepare };
  });
}
