import type { Lead } from '../../../functions/digests/leads/lead.ts';
import { RecentLeads } from '../../../functions/digests/leads/recent-leads.ts';
import { multiplySend } from '../../digests/sends/support.ts';
import { ALERT, createAlert, firstDigest } from '../../digests/support.ts';
import { nest } from '../../fuzz/shapes/build.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { allKept, copies, entries, type Item, names, packedAs, type Probes, reading, text } from '../probe.ts';

const alertWith = (make: (size: number) => object) => (size: number, weir: TestWeir) =>
  weir.post('/alert/create', { ...ALERT, ...make(size) });
const leadWith = (make: (size: number) => object) => (size: number, weir: TestWeir) =>
  weir.post('/leads', { name: 'lead', ...make(size) });

/** A writer's second alert, when the counter with this key says that all but one have been made. */
const createAfter = (counter: string) => async (count: number) => {
  const weir = await startWeir({ auth: true });
  const writer = await weir.withKey({ role: 'writer' });
  await createAlert(writer);
  const raise = (item: Item) => [item.sk?.S?.startsWith(counter) ? { ...item, count: { N: `${count - 1}` } } : item];
  return reading(weir, raise, () => writer.post('/alert/create', { ...ALERT, recipient: 'grace@example.com' }));
};

async function listsAlerts(bytes: number) {
  const weir = await startWeir();
  const id = await createAlert(weir, { filter: text(1000) });
  const count = Math.round(bytes / (await weir.get(`/alert/${id}`)).text.length);
  const { body } = await reading(weir, copies('filter', count), () => weir.get('/alert/list'));
  return allKept(body.alerts.length === count, body.next === undefined);
}

async function withDigest() {
  const weir = await startWeir();
  return { weir, ...(await firstDigest(weir)) };
}

/** The first send has all the IDs but one, and a gap of 0 makes them the same lead. */
async function listsLeadIds(count: number) {
  const { weir, id } = await withDigest();
  const leadGaps = packedAs([1, ...Array(count - 2).fill(0)]);
  const asTwo = (item: Item) => (item.leadGaps ? [{ ...item, leadGaps }, item] : [item]);
  const { body } = await reading(weir, asTwo, () => weir.get(`/alert/${id}/sends`));
  return allKept(body.sends.flatMap(({ lead_ids }) => lead_ids).length === count, body.next === undefined);
}

async function rankLeads(count: number) {
  const { weir } = await withDigest();
  multiplySend(weir, 1, { leadGaps: packedAs(Array(count).fill(1)) });
  return weir.get('/leads/interest');
}

async function listsInterest(count: number) {
  const { weir } = await withDigest();
  const fromEachSource = (item: Item) =>
    item.lead?.S
      ? names(count).map((source) => ({
          ...item,
          lead: { S: JSON.stringify({ ...JSON.parse(item.lead!.S!), source }) },
        }))
      : [item];
  const { body } = await reading(weir, fromEachSource, () => weir.get('/leads/interest'));
  return allKept(body.leads.length === count, body.sources.length === count);
}

async function withSends(count: number) {
  const { weir, id } = await withDigest();
  multiplySend(weir, count);
  return { weir, id };
}

async function searchesAll(texts: string[]) {
  const store = {
    head: async () => ({ sequence: texts.length, replacements: 0 }),
    async *backwards() {
      for (const name of texts) yield { name, arrivedAt: 0 } as Lead;
    },
  };
  return !(await new RecentLeads(store).arrivedSince(0)).truncated;
}

export const DIGESTS: Probes = {
  Digests: {
    'Alerts of an owner, by `alert.owner.max.alerts`': createAfter('count#alerts'),
    "An owner's confirmation mails in a UTC day, by `alert.owner.max.confirmations`":
      createAfter('count#confirmations'),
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
    'A page of alerts': listsAlerts,
    async 'A page of sends'(n) {
      const { weir, id } = await withSends(n);
      return (await weir.get(`/alert/${id}/sends`)).body.sends.length === n;
    },
    'Lead IDs that end a page of sends': listsLeadIds,
    'Sends in a period of interest': async (n) => (await withSends(n)).weir.get('/leads/interest'),
    'Distinct leads in `/leads/interest`': rankLeads,
    'Leads, or sources, listed by interest': listsInterest,
  },
};
