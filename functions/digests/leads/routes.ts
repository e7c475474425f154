import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { HttpError, json, quote, route, type Route, validate } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { ok, pageNumber } from '../http.ts';
import { day, filter, label, MAX_LEADS_PER_REQUEST, newLead } from './input.ts';
import { parseKeywords } from './keywords.ts';
import { describeLead, isVisibleTo, type Lead, newestFirst, type NewLead, type Viewer } from './lead.ts';
import { LeadStore } from './lead-store.ts';
import { RecentLeads } from './recent-leads.ts';
import type { Sources } from './sources.ts';

const LEADS_PER_PAGE = 5;

/** A form sends the fields that were left blank too. */
const blankOr = <Value>(schema: z.ZodMiniType<Value, string>): z.ZodMiniType<Value | undefined> =>
  z.optional(
    z.pipe(
      z.transform((text: string) => text || undefined),
      z.optional(schema),
    ),
  );

const SEARCH_FIELDS = { filter: blankOr(filter), from: blankOr(day), to: blankOr(day), page: blankOr(pageNumber) };

/** Every other parameter names a group. `sources.` may go before it, for a group with a name such as `page`. */
function sourcesIn(query: URLSearchParams): Sources {
  const choices = [...query].filter(([name]) => !Object.hasOwn(SEARCH_FIELDS, name)).reverse();
  return new Map(choices.map(([name, choice]) => [name.replace(/^sources\./, ''), choice || null]));
}

function readLeads(body: unknown): NewLead[] {
  if (Array.isArray(body) && body.length > MAX_LEADS_PER_REQUEST) {
    throw new HttpError(400, `One request may publish at most ${MAX_LEADS_PER_REQUEST} leads.`);
  }
  const whole = 'The request body';
  const given = Array.isArray(body) ? validate(z.array(newLead), body, whole) : [validate(newLead, body, whole)];
  return given.map((lead) => ({
    id: lead.id ?? randomUUID(),
    name: lead.name,
    description: lead.description ?? undefined,
    topic: lead.topic ?? undefined,
    link: lead.link || undefined,
    group: lead.source_group ?? undefined,
    source: lead.source ?? undefined,
    publishedAt: lead.published_dt ?? undefined,
  }));
}

/** A lead beyond the viewer's prefix is refused exactly as a missing one is. */
export async function requireLead(store: LeadStore, id: string, viewer: Viewer): Promise<Lead> {
  const lead = label.safeParse(id).success ? await store.find(id) : undefined;
  if (!lead || !isVisibleTo(viewer, lead)) throw new HttpError(404, `There is no lead ${quote(id)}.`);
  return lead;
}

export function leadRoutes(runtime: Runtime): Route[] {
  const store = new LeadStore(runtime);
  const recent = new RecentLeads(store);

  return [
    route({
      method: 'POST',
      path: '/leads',
      access: 'writer',
      body: z.unknown(),
      async handle({ body }) {
        const leads = readLeads(body);
        await store.publish(leads);
        return ok({ ids: leads.map(({ id }) => id) });
      },
    }),
    route({
      method: 'GET',
      path: '/leads',
      access: 'reader',
      query: z.object(SEARCH_FIELDS),
      async handle({ query: { filter = '', from, to, page = 1 }, request, caller: { subjectPrefix } }) {
        const index = await recent.arrivedSince(0);
        const found = index.search(
          { keywords: parseKeywords(filter), sources: sourcesIn(request.query), subjectPrefix },
          ({ publishedAt }) => publishedAt >= (from?.start ?? -Infinity) && publishedAt < (to?.end ?? Infinity),
        );
        const shown = found.sort(newestFirst).slice((page - 1) * LEADS_PER_PAGE, page * LEADS_PER_PAGE);
        const totals =
          shown.length === 0
            ? { num_results: 0, num_pages: 0, page: 1 }
            : { num_results: found.length, num_pages: Math.ceil(found.length / LEADS_PER_PAGE), page };
        return json({ leads: shown.map(describeLead), ...totals, truncated: index.truncated || undefined });
      },
    }),
    route({
      method: 'GET',
      path: '/lead/{id}',
      access: 'reader',
      handle: async ({ params, caller }) => json(describeLead(await requireLead(store, params.id, caller))),
    }),
  ];
}
