import { describe, expect, it } from 'vitest';
import type { AlertDefinition } from '../../functions/digests/alerts/alert.ts';
import type { Lead } from '../../functions/digests/leads/lead.ts';
import { renderConfirmation, renderDigest } from '../../functions/digests/mail.ts';
import { START_TIME, startWeir } from '../support/weir.ts';
import { ALERT, digests, linkIn, numbered, publish, subscribe, trigger } from './support.ts';

const alert: AlertDefinition = {
  ...ALERT,
  id: '1',
  owner: 'ada',
  address: ALERT.recipient,
  frequencyName: 'weekly',
  sources: [],
};
const lead = (fields: Partial<Lead>): Lead => ({
  id: 1,
  name: 'A lead',
  sequence: 1,
  arrivedAt: START_TIME,
  publishedAt: START_TIME,
  ...fields,
});
const links = {
  alert: 'https://weir.example/view',
  delete: 'https://weir.example/delete',
  unsubscribe: 'https://weir.example/unsubscribe',
};

const MAILS = {
  'digest-plain': renderDigest(alert, [lead({})], 1, links),
  'digest-full': renderDigest(
    {
      ...alert,
      filter: '+Payment -test',
      sources: [
        ['schemas', null],
        ['configs', 'exclude'],
        ['local', 'City'],
      ],
    },
    [
      lead({
        name: 'payments-value (Payment): version 2 registered',
        description: 'added field region (by ada)',
        group: 'schemas',
        source: '.',
      }),
      lead({
        name: 'Fees & charges',
        link: 'https://example.com/?a=1&b=2',
        group: 'local',
        source: 'City',
        topic: 'Payment',
      }),
    ],
    12,
    links,
  ),
  confirmation: renderConfirmation(alert, 'https://weir.example/confirm'),
};

describe('mail', () => {
  // After changing a template: npx vitest run test/digests/mail.test.ts --update
  it.each(Object.entries(MAILS))('%s is as in its snapshots', async (name, { html, text }) => {
    await expect(html).toMatchFileSnapshot(`__snapshots__/${name}.html`);
    await expect(text).toMatchFileSnapshot(`__snapshots__/${name}.txt`);
  });

  it('shortens long descriptions, so that Gmail does not cut the links off', () => {
    const leads = numbered(25, 'x').map((name) => lead({ name, description: 'word '.repeat(2000) }));
    expect(renderDigest(alert, leads, 25, links).html.length).toBeLessThan(70_000);
  });

  it('lets no value start a line of the text part, or carry a control character', () => {
    const text = 'a\r\n\r\nUnsubscribe\u2028here\u0085\u001b';
    const leads = [lead({ name: text, description: text, topic: text })];
    const mail = renderDigest({ ...alert, filter: text }, leads, 1, links).text;

    expect(mail.match(/a Unsubscribe here /g)).toHaveLength(4);
  });

  it("keeps users' text as text, in mail and on pages", async () => {
    const weir = await startWeir();
    const text = '<img src=x> <%= 6 * 7 %> Ünï 支付';
    await subscribe(weir, { filter: 'img "<b onclick=x>"', sources: { [text]: text } });
    const link = 'https://example.com/"><img src=x>';
    await publish(weir, {
      name: `${text}\r\nBcc: eve@example.com`,
      description: text,
      topic: text,
      source: text,
      link,
    });
    await trigger(weir);

    const [mail] = await digests(weir);
    const pages = await Promise.all([weir.get(linkIn(mail, 'view')), weir.get(linkIn(mail, 'delete'))]);
    for (const html of [mail!.html, ...pages.map((page) => page.text)]) {
      expect(html).not.toMatch(/<img|<b onclick/);
      expect(html).toContain('&lt;b onclick=x&gt;');
    }
    expect(mail!.text).toContain(text);
    expect(mail!.headers.bcc).toBeUndefined();
  });
});
