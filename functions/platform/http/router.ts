import { HttpError, quote } from './errors.ts';
import type { Route } from './route.ts';

export interface RouteMatch {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
}

/** A segment of a route's path: fixed text, or the name of a parameter. */
interface Part {
  readonly name: string;
  readonly isParameter: boolean;
}

interface Pattern {
  readonly route: Route;
  readonly parts: readonly Part[];
}

export class Router {
  readonly #patterns: readonly Pattern[];

  constructor(routes: readonly Route[]) {
    this.#patterns = routes.map((route) => ({ route, parts: route.path.split('/').filter(Boolean).map(partOf) }));
  }

  /** Gives the refusal instead of throwing it, because a caller without a key is owed a 401 first. */
  match(method: string, segments: readonly string[]): RouteMatch | HttpError {
    const wanted = method === 'HEAD' ? 'GET' : method;
    const found = this.#patterns.find(({ route, parts }) => route.method === wanted && fits(parts, segments));
    if (found) return { route: found.route, params: parametersOf(found.parts, segments) };

    const path = quote(`/${segments.join('/')}`);
    const allowed = new Set(
      this.#patterns.filter(({ parts }) => fits(parts, segments)).map(({ route }) => route.method),
    );
    if (allowed.size === 0) return new HttpError(404, `There is no route ${path}.`);
    return new HttpError(405, `${path} takes ${[...allowed].join(', ')}, not ${method}.`);
  }
}

function partOf(text: string): Part {
  const isParameter = text.startsWith('{');
  return { name: isParameter ? text.slice(1, -1) : text, isParameter };
}

function fits(parts: readonly Part[], segments: readonly string[]): boolean {
  return parts.length === segments.length && parts.every((part, i) => part.isParameter || part.name === segments[i]);
}

function parametersOf(parts: readonly Part[], segments: readonly string[]): Record<string, string> {
  const parameters: Record<string, string> = {};
  parts.forEach(({ name, isParameter }, i) => {
    if (isParameter) parameters[name] = segments[i] ?? '';
  });
  return parameters;
}
