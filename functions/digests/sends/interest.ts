import * as z from 'zod/mini';
import { HttpError, json, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS, isoDay } from '../../platform/time.ts';
import { day } from '../leads/input.ts';
import { isVisibleTo, type Lead } from '../leads/lead.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { requireLead } from '../leads/routes.ts';
import { SendStore, sequencesOf } from './send-store.ts';

const DEFAULT_DAYS = 30;
const MAX_SENDS_COUNTED = 50_000;
export const MAX_LEADS_COUNTED = 50_000;
export const MAX_ROWS = 1000;

const days = z.object({ from: z.optional(day), to: z.optional(day) });

interface Period {
  readonly start: number;
  readonly end: number;
}

interface SourceInterest {
  readonly source_group: string | null;
  readonly source: string | null;
  leads: number;
  matches: number;
}

const tooMuch = (what: string): HttpError => new HttpError(422, `That period has over ${what}. Narrow from and to.`);
const describePeriod = ({ start, end }: Period): object => ({ from: isoDay(start), to: isoDay(end - 1) });

function interestBySource(leads: readonly Lead[], matchesOf: (lead: Lead) => number): SourceInterest[] {
  const rows = new Map<string, SourceInterest>();
  for (const lead of leads) {
    const key = JSON.stringify([lead.group, lead.source]);
    const row = rows.get(key) ?? {
      source_group: lead.group ?? null,
      source: lead.source ?? null,
      leads: 0,
      matches: 0,
    };
    row.leads += 1;
    row.matches += matchesOf(lead);
    rows.set(key, row);
  }
  return [...rows.values()].sort((a, b) => b.matches - a.matches);
}

/** Interest is counted from the sends when it is asked for. Counters would cost a write for each lead of each send. */
export function interestRoutes(runtime: Runtime): Route[] {
  const sends = new SendStore(runtime);
  const leads = new LeadStore(runtime);

  function periodOf({ from, to }: z.output<typeof days>, defaultStart?: number): Period {
    const end = to?.end ?? Date.parse(isoDay(runtime.now())) + DAY_MS;
    const start = from?.start ?? Math.min(end - 1, defaultStart ?? end - DEFAULT_DAYS * DAY_MS);
    if (start >= end) throw new HttpError(400, 'from must not be after to, which is today unless given.');
    return { start, end };
  }

  /** How many delivered digests held each lead, by its sequence. */
  async function countMatches({ start, end }: Period): Promise<Map<number, number>> {
    const counts = new Map<number, number>();
    let sendCount = 0;
    for await (const send of sends.deliveredBetween(start, end)) {
      if ((sendCount += 1) > MAX_SENDS_COUNTED) throw tooMuch(`${MAX_SENDS_COUNTED} sends`);
      for (const sequence of sequencesOf(send)) counts.set(sequence, (counts.get(sequence) ?? 0) + 1);
    }
    return counts;
  }

  return [
    route({
      method: 'GET',
      path: '/lead/{id}/interest',
      access: 'reader',
      query: days,
      async handle({ params, query, caller }) {
        const lead = await requireLead(leads, params.id, caller);
        const period = periodOf(query, lead.arrivedAt);
        const matches = (await countMatches(period)).get(lead.sequence) ?? 0;
        return json({ id: lead.id, ...describePeriod(period), matches });
      },
    }),
    route({
      method: 'GET',
      path: '/leads/interest',
      access: 'reader',
      query: days,
      async handle({ query, caller }) {
        const period = periodOf(query);
        const counts = await countMatches(period);
        if (counts.size > MAX_LEADS_COUNTED) throw tooMuch(`${MAX_LEADS_COUNTED} mailed leads`);

        const matchesOf = ({ sequence }: Lead): number => counts.get(sequence) ?? 0;
        const visible = (await leads.at([...counts.keys()])).filter((lead) => isVisibleTo(caller, lead));
        visible.sort((a, b) => matchesOf(b) - matchesOf(a) || b.sequence - a.sequence);
        return json({
          ...describePeriod(period),
          leads: visible.slice(0, MAX_ROWS).map((lead) => ({ id: lead.id, name: lead.name, matches: matchesOf(lead) })),
          sources: interestBySource(visible, matchesOf).slice(0, MAX_ROWS),
        });
      },
    }),
  ];
}
