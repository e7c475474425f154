import { describe, expect, it } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import {
  ALERT,
  digests,
  firstDigest,
  isMail,
  linkIn,
  numbered,
  publish,
  refusing,
  sentLeads,
  subscribe,
  trigger,
} from '../support.ts';

describe('a send', () => {
  it('keeps a copy of the alert, and outlives it', async () => {
    const weir = await startWeir();
    const fields = { filter: 'first', sources: { news: 'exclude' } };
    const { id, mail } = await firstDigest(weir, fields);
    await weir.put(`/alert/${id}`, { ...ALERT, filter: 'other' });
    await weir.delete(`/alert/${id}`);

    expect((await weir.get(`/alert/${id}/sends`)).body).toEqual({
      sends: [
        {
          id: expect.any(String),
          alert_id: id,
          send_date: '2027-01-04T09:00:00.000Z',
          db_link: linkIn(mail, 'view'),
          alert: { ...ALERT, ...fields, id, user_id: 'local' },
          lead_ids: ['first'],
        },
      ],
    });
    expect((await weir.get(linkIn(mail, 'view'))).text).toContain('first');
    expect((await weir.get('/alert/unknown/sends')).status).toBe(404);
  });

  it('holds 10,000 leads, which its page shows a hundred at a time', { timeout: 180_000 }, async () => {
    const weir = await startWeir();
    const id = await subscribe(weir);
    const ids = numbered(10_000, 'a-lead-with-an-id-as-long-as-a-uuid-and-then-some-');
    for (let start = 0; start < ids.length; start += 2000) await publish(weir, ...ids.slice(start, start + 2000));
    await trigger(weir);

    expect(await sentLeads(weir, id)).toEqual([ids]);
    const [mail] = await digests(weir);
    expect(mail!.html).toContain('10000 new leads');
    const last = (await weir.get(`${linkIn(mail, 'view')}&page=100`)).text;
    expect(last.match(/a-lead-[\w-]+/g)).toEqual(ids.slice(0, 100).reverse());
    expect(last).toContain('page=99" rel="prev"');
    expect(last).not.toContain('rel="next"');
    expect((await weir.get(`${linkIn(mail, 'view')}&page=101`)).status).toBe(404);
  });

  it('is listed oldest first, from any send on', async () => {
    const weir = await startWeir();
    const { id } = await firstDigest(weir);
    await publish(weir, 'second');
    await weir.advance('7d');

    const [first, second] = (await weir.get(`/alert/${id}/sends`)).body.sends;
    expect((await weir.get(`/alert/${id}/sends?after=${first.id}`)).body).toEqual({ sends: [second] });
  });
});

describe('interest', () => {
  it('counts delivered digests by lead and by source', async () => {
    const weir = await startWeir();
    for (const filter of ['a b', 'a c', 'a']) await subscribe(weir, { filter });
    const sources = { a: 'City', b: 'City', c: 'County', d: 'County' };
    await publish(
      weir,
      ...Object.entries(sources).map(([id, source]) => ({ id, name: id, source_group: 'local', source })),
    );
    weir.intercept(refusing(isMail));
    await trigger(weir);
    expect((await weir.get('/lead/a/interest')).body.matches).toBe(0);
    weir.intercept(undefined);
    await weir.advance('1m');

    expect((await weir.get('/lead/a/interest')).body).toEqual({
      id: 'a',
      from: '2027-01-04',
      to: '2027-01-04',
      matches: 3,
    });
    expect((await weir.get('/leads/interest')).body).toMatchObject({
      leads: [
        { id: 'a', matches: 3 },
        { id: 'c', matches: 1 },
        { id: 'b', matches: 1 },
      ],
      sources: [
        { source_group: 'local', source: 'City', leads: 2, matches: 4 },
        { source_group: 'local', source: 'County', leads: 1, matches: 1 },
      ],
    });
    expect((await weir.get('/leads/interest?to=2027-01-03')).body.leads).toEqual([]);
    expect((await weir.get('/leads/interest?from=2027-01-05')).status).toBe(400);
    expect((await weir.get('/leads/interest?from=0000-01-01&to=9999-12-31')).body.leads).toHaveLength(3);
  });
});
