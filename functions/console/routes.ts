import { extname } from 'node:path';
import { HttpError, quote, route, type Route } from '../platform/http/index.ts';
import type { ConsoleBundle } from './bundle.ts';
import { pageAt } from './page.ts';

const CONTENT_TYPES = new Map([
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.svg', 'image/svg+xml'],
]);

/** Every path but a file's is a view, which the page itself tells apart. */
export function routedSegments(segments: readonly string[]): readonly string[] {
  return segments[1] === 'assets' ? segments : ['ui'];
}

export function consoleRoutes(bundle: ConsoleBundle): Route[] {
  const files = new Map(Object.entries(bundle.files));

  return [
    route({ method: 'GET', path: '/ui', access: 'public', handle: ({ request }) => pageAt(request.path, bundle) }),
    route({
      method: 'GET',
      path: '/ui/assets/{name}',
      access: 'public',
      handle({ params: { name } }) {
        const body = files.get(name);
        const type = CONTENT_TYPES.get(extname(name));
        if (body === undefined || !type) throw new HttpError(404, `The console has no file ${quote(name)}.`);
        const headers = { 'content-type': type, 'cache-control': 'public, max-age=31536000, immutable' };
        return { status: 200, headers, body };
      },
    }),
  ];
}
