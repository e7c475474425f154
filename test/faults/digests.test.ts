import { expect, it } from 'vitest';
import { DAY_MS } from '../../functions/platform/time.ts';
import { digests, subscribe } from '../digests/support.ts';
import { succeed } from '../exporters/support.ts';
import { range } from '../support/schemas.ts';
import { seeds } from '../support/seeds.ts';
import { START_TIME } from '../support/weir.ts';
import { Storm } from './storm.ts';

const WEEKS = 3;
const MINUTES_OF_FAULTS = 5;
const WORDS = ['red', 'green', 'blue'];

interface Lead {
  id: string;
  name: string;
  source_group: string;
}

const has = (word: string) => (lead: Lead) => lead.name.split(' ').includes(word);
const SEARCHES = [
  { filter: '', matches: () => true },
  ...WORDS.map((word) => ({ filter: word, matches: has(word) })),
  { filter: '+red +blue', matches: (lead: Lead) => has('red')(lead) && has('blue')(lead) },
  { filter: '', sources: { rumours: 'exclude' }, matches: (lead: Lead) => lead.source_group !== 'rumours' },
];

/** The model: the leads that were acknowledged, in order. */
class Newsroom {
  readonly leads: Lead[] = [];
  readonly #storm: Storm;

  constructor(storm: Storm) {
    this.#storm = storm;
  }

  async publish(fields: Partial<Lead> = {}) {
    const { random } = this.#storm;
    const name = ['news', ...WORDS.filter(() => random.chance(0.4))].join(' ');
    const lead = { id: `${this.leads.length}`, name, source_group: random.pick(['facts', 'rumours']), ...fields };
    await succeed(this.#storm.insist((weir) => weir.post('/leads', lead)));
    this.leads.push(lead);
  }
}

/** Each send has a link of its own, which its mail carries. */
async function look({ weir }: Storm, alerts: { id: string; recipient: string }[]) {
  const mail = await digests(weir);
  const views = alerts.map(async ({ id, recipient }) => {
    const sends: { db_link: string; lead_ids: string[] }[] = (await weir.get(`/alert/${id}/sends`)).body.sends;
    const texts = mail.filter(({ to }) => to === recipient).map(({ text }) => text);
    for (const { db_link, lead_ids } of sends) {
      const text = texts.find((each) => each.includes(db_link)) ?? '';
      expect(text, 'the mail of a recorded send').toMatch(new RegExp(`^${lead_ids.length} new lead`));
    }
    return { sends: sends.map(({ lead_ids }) => lead_ids), mailed: new Set(texts).size };
  });
  return Promise.all(views);
}

it.each(seeds(2))('mails every due digest, with each matching lead once (seed %i)', async (seed) => {
  const storm = await Storm.start(seed);
  const newsroom = new Newsroom(storm);
  const alerts = [];
  for (const [i, { matches, ...search }] of [...SEARCHES, ...SEARCHES].entries()) {
    const recipient = `reader${i}@example.com`;
    alerts.push({ id: await subscribe(storm.weir, { ...search, recipient }), recipient, matches });
  }
  // Every alert then has a first send, after which a triggered run and a scheduled one take the same leads.
  await newsroom.publish({ name: WORDS.join(' '), source_group: 'facts' });

  for (let week = 1; week <= WEEKS; week += 1) {
    await storm.during(async () => {
      for (const _ of range(4)) await newsroom.publish();
    });
    const due = [...newsroom.leads];
    const secondsLeft = (START_TIME + week * 7 * DAY_MS - (await storm.weir.settle())) / 1000;
    await storm.during(() => storm.weir.advance(`${secondsLeft}s`));
    for (const _ of range(MINUTES_OF_FAULTS)) {
      await storm.during(async () => {
        const triggers = week > 1 && storm.random.chance(0.2);
        await Promise.all([newsroom.publish(), triggers && storm.weir.post('/alert/trigger?frequency=weekly')]);
      });
      await storm.during(() => storm.weir.advance('1m'));
    }
    await look(storm, alerts);
    await storm.drain();

    for (const [i, { sends, mailed }] of (await look(storm, alerts)).entries()) {
      const idsAmong = (leads: Lead[]) => leads.filter(alerts[i].matches).map(({ id }) => id);
      const count = Math.max(idsAmong(due).length, sends.flat().length);
      expect(sends.flat(), 'the leads sent').toEqual(idsAmong(newsroom.leads).slice(0, count));
      expect(sends.length, 'the number of sends').toBeLessThanOrEqual(week);
      expect(mailed, 'the digests mailed').toBe(sends.length);
    }
  }
  expect(storm.hasMetFaults).toBe(true);
});
