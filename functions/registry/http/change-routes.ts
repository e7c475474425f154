import * as z from 'zod/mini';
import { maySee } from '../../platform/caller.ts';
import { HttpError, json, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { asToldTo, type Change } from '../change.ts';
import { ChangeFeed } from '../change-feed.ts';
import { parseSubject } from '../model/subject.ts';
import { wholeNumber } from './query.ts';

const DEFAULT_PAGE = 100;
const LARGEST_PAGE = 500;
/** How many changes one request looks through for those that it may show. */
const MAX_EXAMINED = 5000;

const changeQuery = z.object({
  after: z.optional(wholeNumber(0)),
  before: z.optional(wholeNumber(1)),
  limit: z.optional(wholeNumber(1, LARGEST_PAGE)),
  subject: z.optional(z.string()),
});

/** Newest first, or oldest first from `after`. While there may be more, a `Link` header has the query for them. */
export function changeRoutes(runtime: Runtime): Route[] {
  const feed = new ChangeFeed(runtime);

  return [
    route({
      method: 'GET',
      path: '/weir/v1/changes',
      access: 'reader',
      query: changeQuery,
      async handle({ query, caller, request }) {
        const { after, before, limit = DEFAULT_PAGE } = query;
        if (after !== undefined && before !== undefined) throw new HttpError(400, 'Give after or before, not both.');
        const only = query.subject === undefined ? undefined : parseSubject(query.subject).qualified;
        if (only !== undefined && !maySee(caller, only)) {
          throw new HttpError(403, "The subject is outside this key's prefix.");
        }

        const direction = after === undefined ? 'before' : 'after';
        const isFiltered = only !== undefined || caller.subjectPrefix !== undefined;
        const { changes, next } = await collect(
          (from) => feed[direction](from, isFiltered ? LARGEST_PAGE : limit),
          ({ subject }) => subject === (only ?? subject) && maySee(caller, subject),
          { from: after ?? before ?? Number.MAX_SAFE_INTEGER, limit },
        );
        const reply = json(changes.map((change) => asToldTo((subject) => maySee(caller, subject), change)));
        if (next === undefined) return reply;
        const rest = new URLSearchParams(request.query);
        rest.set(direction, `${next}`);
        return { ...reply, headers: { link: `<?${rest.toString()}>; rel="next"` } };
      },
    }),
  ];
}

async function collect(
  read: (from: number) => Promise<Change[]>,
  isShown: (change: Change) => boolean,
  { from, limit }: { from: number; limit: number },
): Promise<{ changes: Change[]; next?: number }> {
  const changes: Change[] = [];
  let next = from;
  for (let examined = 0; examined < MAX_EXAMINED;) {
    const batch = await read(next);
    if (batch.length === 0) return { changes };
    examined += batch.length;
    for (const change of batch) {
      next = change.sequence;
      if (isShown(change) && changes.push(change) === limit) return { changes, next };
    }
  }
  return { changes, next };
}
