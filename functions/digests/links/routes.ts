import * as z from 'zod/mini';
import { HttpError, type HttpRequest, type Reply, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { untilUncontended } from '../../platform/contention.ts';
import { ok, pageNumber, refuse } from '../http.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { sequencesOf } from '../sends/send-store.ts';
import { LinkActions, type Offer } from './actions.ts';
import { showLeads, showNotice } from './pages.ts';
import { type Claims, currentTokens, LINK_PATHS, type Purpose } from './tokens.ts';

export const LEADS_PER_PAGE = 100;

const signed = z.object({ token: z.string(), page: z.optional(pageNumber) });

const wantsHtml = (request: HttpRequest | undefined): boolean =>
  /text\/html/i.test(request?.headers.get('accept') ?? '');

export function refuseLink(error: HttpError, request: HttpRequest | undefined): Reply {
  if (!wantsHtml(request)) return refuse(error);
  const title = error.status >= 500 ? 'Something went wrong' : 'This link cannot be used';
  return showNotice({ title, text: error.message }, error.status);
}

export function linkRoutes(runtime: Runtime): Route[] {
  const actions = new LinkActions(runtime);
  const leads = new LeadStore(runtime);

  async function claimsOf<For extends Purpose>(purpose: For, token: string): Promise<Claims[For]> {
    return (await currentTokens(runtime)).read(purpose, token, runtime.now());
  }

  /** Mail software follows links unasked, so GET only shows a button. POST acts, whatever its body. */
  function askThenAct<For extends Purpose>(purpose: For, offer: (claims: Claims[For]) => Promise<Offer>): Route[] {
    const common = { path: LINK_PATHS[purpose], access: 'public', query: signed } as const;
    return [
      route({
        ...common,
        method: 'GET',
        handle: async ({ query }) => showNotice((await offer(await claimsOf(purpose, query.token))).question),
      }),
      route({
        ...common,
        method: 'POST',
        async handle({ query, request }) {
          const claims = await claimsOf(purpose, query.token);
          const notice = await untilUncontended(async () => (await offer(claims)).accept());
          return wantsHtml(request) ? showNotice(notice) : ok();
        },
      }),
    ];
  }

  return [
    ...askThenAct('confirm', (claims) => actions.confirm(claims)),
    ...askThenAct('delete', (claims) => actions.delete(claims)),
    ...askThenAct('unsubscribe', (claims) => actions.unsubscribe(claims)),
    route({
      method: 'GET',
      path: LINK_PATHS.view,
      access: 'public',
      query: signed,
      async handle({ query: { token, page = 1 } }) {
        const send = await actions.requireSend(await claimsOf('view', token));
        const sequences = sequencesOf(send).reverse();
        const pages = Math.ceil(sequences.length / LEADS_PER_PAGE);
        if (page > pages) throw new HttpError(404, `This digest has no page ${page}.`);

        const shown = await leads.at(sequences.slice((page - 1) * LEADS_PER_PAGE, page * LEADS_PER_PAGE));
        const linkTo = (to: number): string | undefined =>
          to >= 1 && to <= pages ? `?token=${token}&page=${to}` : undefined;
        const paging = { total: sequences.length, page, pages, previous: linkTo(page - 1), next: linkTo(page + 1) };
        return showLeads(send, shown, paging);
      },
    }),
  ];
}
