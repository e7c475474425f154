import { CATALOGUE } from '../../../functions/configs/catalogue.ts';
import { MAX_LIST_BYTES } from '../../../functions/digests/alerts/routes.ts';
import type { Lead } from '../../../functions/digests/leads/lead.ts';
import { RecentLeads } from '../../../functions/digests/leads/recent-leads.ts';
import { MAX_LEADS_COUNTED, MAX_ROWS } from '../../../functions/digests/sends/interest.ts';
import { LEAD_IDS_PER_PAGE } from '../../../functions/digests/sends/routes.ts';
import { multiplySend } from '../../digests/sends/support.ts';
import { ALERT, firstDigest } from '../../digests/support.ts';
import { nest } from '../../fuzz/shapes/build.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { entries, type Probes, text } from '../probe.ts';

const alertWith = (make: (size: number) => object) => (size: number, weir: TestWeir) =>
  weir.post('/alert/create', { ...ALERT, ...make(size) });
const leadWith = (make: (size: number) => object) => (size: number, weir: TestWeir) =>
  weir.post('/leads', { name: 'lead', ...make(size) });

async function withSends(count: number) {
  const weir = await startWeir();
  const { id } = await firstDigest(weir);
  multiplySend(weir, count);
  return { weir, id };
}

async function searchesAll(names: string[]) {
  const store = {
    head: async () => ({ sequence: names.length, replacements: 0 }),
    async *backwards() {
      for (const name of names) yield { name, arrivedAt: 0 } as Lead;
    },
  };
  return !(await new RecentLeads(store).arrivedSince(0)).truncated;
}

export const DIGESTS: Probes = {
  Digests: {
    'Alerts of an owner, by `alert.owner.max.alerts`': Number(CATALOGUE['alert.owner.max.alerts'].default),
    "An owner's confirmation mails in a UTC day, by `alert.owner.max.confirmations`": Number(
      CATALOGUE['alert.owner.max.confirmations'].default,
    ),
    'A filter': alertWith((n) => ({ filter: text(n) })),
    'Words in a filter': alertWith((n) => ({ filter: 'a '.repeat(n) })),
    "Nesting of a filter's parentheses": alertWith((n) => ({ filter: nest(n, '(', 'a', ')') })),
    'Source groups of an alert': alertWith((n) => ({ sources: entries(n) })),
    'Leads in a request': (n, weir) => weir.post('/leads', Array(n).fill({ id: 'same', name: 'lead' })),
    "A lead's ID, group or source": leadWith((n) => ({ id: text(n), source_group: text(n), source: text(n) })),
    "A lead's name or topic": leadWith((n) => ({ name: text(n), topic: text(n) })),
    "A lead's link": leadWith((n) => ({ link: 'https://example.com/'.padEnd(n, 'x') })),
    "A lead's description": leadWith((n) => ({ description: text(n) })),
    'Leads that a search or a run looks through': (n) => searchesAll(Array<string>(n).fill('')),
    'The text of those leads': (n) => searchesAll([' ', ' '.repeat(n - 1)]),
    'A page of alerts': MAX_LIST_BYTES,
    async 'A page of sends'(n) {
      const { weir, id } = await withSends(n);
      return (await weir.get(`/alert/${id}/sends`)).body.sends.length === n;
    },
    'Lead IDs that end a page of sends': LEAD_IDS_PER_PAGE,
    'Sends in a period of interest': async (n) => (await withSends(n)).weir.get('/leads/interest'),
    'Distinct leads in `/leads/interest`': MAX_LEADS_COUNTED,
    'Leads, or sources, listed by interest': MAX_ROWS,
  },
};
