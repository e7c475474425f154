import * as z from 'zod/mini';
import { type Family, named, noted } from '../../platform/openapi.ts';
import { MAX_LEADS_PER_REQUEST, newLead } from '../leads/input.ts';
import type { LeadView } from '../leads/lead.ts';
import { leadId, ok, pageNumber, refusal } from './shapes.ts';

const text = z.nullable(z.string());
const httpDate = noted(z.string(), 'An HTTP date.');
const origin = { source_group: text, source: text };

const lead = named(
  'Lead',
  z.object({
    id: leadId,
    name: z.string(),
    description: text,
    topic: text,
    link: text,
    ...origin,
    published_dt: httpDate,
    discovered_dt: httpDate,
    subject: noted(z.optional(z.string()), 'The subject that it tells of.'),
  }) satisfies z.ZodMiniType<LeadView>,
);

const period = { from: z.iso.date(), to: z.iso.date() };
const matches = noted(z.int(), 'How many digests held it.');

export const LEADS: Family = {
  tag: 'Leads',
  description: 'What digests report. Weir publishes its own in the groups `schemas`, `configs` and `incidents`.',
  refusal,
  parameters: {
    id: "The lead's ID.",
    filter: 'Keywords.',
    from: noted(z.optional(period.from), 'The first day, in UTC.'),
    to: noted(z.optional(period.to), 'The last day, in UTC.'),
    page: noted(pageNumber, 'Which page.'),
  },
  operations: {
    'POST /leads': {
      id: 'publishLeads',
      summary: 'Publish one lead or many',
      description: 'A repeated `id` replaces the lead.',
      body: z.union([named('NewLead', newLead), z.array(newLead).check(z.maxLength(MAX_LEADS_PER_REQUEST))]),
      answer: z.extend(ok, { ids: z.array(leadId) }),
    },
    'GET /leads': {
      id: 'searchLeads',
      summary: 'Search leads, newest first',
      description: 'Every other parameter names a group, and gives `exclude` or one source of it.',
      answer: z.object({
        leads: z.array(lead),
        num_results: z.int(),
        num_pages: z.int(),
        page: z.int(),
        truncated: noted(z.optional(z.boolean()), 'Whether older leads were left unsearched.'),
      }),
    },
    'GET /lead/{id}': { id: 'getLead', summary: 'Show a lead', answer: lead },
    'GET /lead/{id}/interest': {
      id: 'getLeadInterest',
      summary: 'Count the digests that held a lead',
      answer: z.object({ id: leadId, ...period, matches }),
    },
    'GET /leads/interest': {
      id: 'getInterest',
      summary: 'Rank leads and sources by the digests that held them',
      answer: z.object({
        ...period,
        leads: z.array(z.object({ id: leadId, name: z.string(), matches })),
        sources: z.array(z.object({ ...origin, leads: z.int(), matches: z.int() })),
      }),
    },
  },
};
