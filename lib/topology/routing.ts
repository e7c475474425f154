import { type Binding, bindingsOf } from './wiring.ts';

export interface HttpRoute {
  /** Has no trailing slash, so the root's is empty. */
  readonly base: string;
  /** Whether the paths below `base` belong to it too. */
  readonly greedy: boolean;
  readonly binding: Binding<'http'>;
}

/** The most specific first: the longest, and then the exact. */
export const HTTP_ROUTES: readonly HttpRoute[] = bindingsOf('http')
  .flatMap((binding) =>
    binding.paths.map((path) => ({ binding, base: path.replace(/\/\*?$/, ''), greedy: path.endsWith('/*') })),
  )
  .sort((a, b) => b.base.length - a.base.length || Number(a.greedy) - Number(b.greedy));

/** The trigger that a request for this path, still encoded, goes to. */
export function httpBindingFor(path: string): Binding<'http'> | undefined {
  return HTTP_ROUTES.find(({ base, greedy }) => {
    const rest = path.startsWith(base) ? path.slice(base.length) : undefined;
    return rest === '' || rest === '/' || (greedy && rest?.startsWith('/'));
  })?.binding;
}
