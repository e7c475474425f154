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
  /** Who alone may touch what the routes name. */
  privateTo?: 'its owner' | 'its owner and operators';
  /** By method and path. */
  rows: Record<string, Row>;
}

export interface Sample {
  name: string;
  who: Who;
  privateTo: Section['privateTo'];
  prepare(world: World, overrides?: Params): Promise<Request>;
}

export function fill(template: string, params: Params) {
  return template.replace(/\{(\w+)\}/g, (_hole, name) => {
    if (params[name] === undefined) throw new Error(`${template} has no sample ${name}`);
    return encodeURIComponent(params[name]);
  });
}

export function samplesOf({ params: defaults, privateTo, rows }: Section): Sample[] {
  return Object.entries(rows).map(([name, row]) => {
    const [who, given] = typeof row === 'string' ? [row, {}] : row;
    const [method, template] = name.split(' ') as [string, string];
    async function prepare(world: World, overrides: Params = {}) {
      const { params, query, body }: Call = typeof given === 'function' ? await given(world) : given;
      const path = fill(template, { ...defaults?.(world), ...params, ...overrides });
      return { method, path: query ? `${path}?${query}` : path, body };
    }
    return { name, who, privateTo, prepare };
  });
}
