import { describe, expect, it } from 'vitest';
import type { Client } from '../../support/http.ts';
import { startWeir } from '../../support/weir.ts';
import { numbered, publish } from '../support.ts';

const found = async (client: Client, query: string) =>
  (await client.get(`/leads?${query}`)).body.leads.map(({ id }) => id);

describe('publishing leads', () => {
  it('takes one or many, and gives each back by ID', async () => {
    const weir = await startWeir();
    const lead = { id: 'a/b', name: 'N', description: 'D', topic: 'T', link: 'https://example.com/', source: 'City' };
    const one = await weir.post('/leads', {
      ...lead,
      source_group: 'local',
      published_dt: '2026-05-01T01:00:00+02:00',
    });
    const many = await weir.post('/leads', [{ name: 'no ID' }, { id: 7, name: 'seven' }]);

    expect(one.body).toEqual({ status: 'ok', ids: ['a/b'] });
    expect(many.body.ids).toEqual([expect.any(String), 7]);
    expect((await weir.get('/lead/a%2Fb')).body).toEqual({
      ...lead,
      source_group: 'local',
      published_dt: 'Thu, 30 Apr 2026 23:00:00 GMT',
      discovered_dt: 'Mon, 04 Jan 2027 09:00:00 GMT',
    });
    expect((await weir.get(`/lead/${many.body.ids[0]}`)).body).toMatchObject({ name: 'no ID', topic: null });
    expect((await weir.get('/lead/7')).body.id).toBe(7);
    expect((await weir.get(`/lead/${'x'.repeat(300)}`)).status).toBe(404);
  });

  it('reads each common spelling of a time', async () => {
    const weir = await startWeir();
    const times = ['2026-05-01t08:00:00z', '2026-05-01 10:00:00+02', '2026-05-01T10:00+0200', '2026-05-01T08:00'];
    await publish(weir, ...times.map((published_dt) => ({ name: 'x', published_dt })));

    const { leads } = (await weir.get('/leads')).body;
    expect(leads.map(({ published_dt }) => published_dt)).toEqual(times.map(() => 'Fri, 01 May 2026 08:00:00 GMT'));
  });

  it('replaces a repeated ID, in a warm search too', async () => {
    const weir = await startWeir();
    await publish(weir, { id: 'x', name: 'old' });
    expect(await found(weir, 'filter=old')).toEqual(['x']);
    await publish(weir, { id: 'x', name: 'interim' }, { id: 'x', name: 'new' });

    expect(await found(weir, 'filter=old+interim')).toEqual([]);
    expect(await found(weir, '')).toEqual(['x']);
    await publish(weir, 'newer');
    expect(await found(weir, 'filter=new*')).toEqual(['newer', 'x']);
  });

  it('refuses a whole request for one bad lead', async () => {
    const weir = await startWeir();
    const bad = {
      id: ['', 1.5, 'weir:schemas:1', 'x'.repeat(257), '\ud800'],
      name: [undefined, ' ', 'x'.repeat(1001)],
      description: [7, 'x'.repeat(10_001)],
      link: ['javascript:alert(1)', 'https://', 'https://example.com/\nx'],
      published_dt: ['soon', '1', '2027-02-30', 'Tue, 30 Feb 2027 00:00:00 GMT', '2027-01-01T25:00'],
    };
    for (const [field, values] of Object.entries(bad)) {
      for (const value of values) {
        const answer = await weir.post('/leads', [{ name: 'good' }, { name: 'bad', [field]: value }]);
        expect(answer).toMatchObject({ status: 400, body: { reason: expect.stringContaining(`1.${field} `) } });
      }
    }
    expect(
      (
        await weir.post(
          '/leads',
          numbered(10_001, 'x').map((name) => ({ name })),
        )
      ).body.reason,
    ).toContain('10000');
    expect((await weir.post('/leads')).status).toBe(400);
    expect(await found(weir, '')).toEqual([]);
  });

  it('takes leads that are too large to share one transaction', async () => {
    const weir = await startWeir();
    // JSON takes six bytes for half a character.
    const halves = (count: number) => '\ud800'.repeat(count);
    const texts = { name: halves(1000), topic: halves(1000), description: halves(10_000) };
    const labels = { source_group: '語'.repeat(256), source: '語'.repeat(256) };
    const lead = { ...texts, ...labels, link: `https://a.example/${halves(1980)}` };
    await publish(weir, ...numbered(49, '語'.repeat(250)).map((id) => ({ id, ...lead })));

    expect((await weir.get('/leads')).body.num_results).toBe(49);
  });

  it('loses and doubles nothing when publishers race and replies are lost', async () => {
    const weir = await startWeir();
    let transactions = 0;
    weir.intercept(async (call, next) => {
      const reply = await next(call);
      if (call.operation !== 'TransactWriteItems' || (transactions += 1) % 3 > 0) return reply;
      throw Object.assign(new Error('reset'), { code: 'ECONNRESET' });
    });
    await Promise.all(numbered(6, 'p').map((name) => publish(weir, ...numbered(60, name).map((name) => ({ name })))));

    expect((await weir.get('/leads')).body.num_results).toBe(360);
  });
});

describe('searching leads', () => {
  it('gives pages of five, newest first', async () => {
    const weir = await startWeir();
    await publish(weir, ...[3, 1, 7, 2, 6, 5, 4].map((id) => ({ id, name: 'x', published_dt: `2026-03-0${id}` })));

    expect((await weir.get('/leads')).body).toMatchObject({ num_results: 7, num_pages: 2, page: 1 });
    expect([await found(weir, ''), await found(weir, 'page=2')]).toEqual([
      [7, 6, 5, 4, 3],
      [2, 1],
    ]);
    expect((await weir.get('/leads?page=3')).body).toEqual({ leads: [], num_results: 0, num_pages: 0, page: 1 });
  });

  it('takes whole days at both ends', async () => {
    const weir = await startWeir();
    const times = ['2026-03-01T23:59:59Z', '2026-03-02', 'Tue, 03 Mar 2026 23:59:59 GMT', '2026-03-04T00:00:00'];
    await publish(weir, ...times.map((published_dt, id) => ({ id, name: 'x', published_dt })));

    expect(await found(weir, 'from=2026-03-02&to=2026-03-03')).toEqual([2, 1]);
    expect(await found(weir, 'from=&to=&filter=&page=')).toHaveLength(4);
  });

  it('narrows each source group by itself', async () => {
    const weir = await startWeir();
    const places = [['local', 'City'], ['local', 'County'], ['page', 'exclude'], ['constructor'], []];
    await publish(weir, ...places.map(([source_group, source], id) => ({ id, name: 'x', source_group, source })));

    expect(await found(weir, 'local=City')).toEqual([4, 3, 2, 0]);
    expect(await found(weir, 'local=exclude&constructor=exclude')).toEqual([4, 2]);
    expect(await found(weir, 'local=&sources.page=exclude')).toEqual([4, 3, 1, 0]);
  });

  it.each(['filter=(a', 'from=2026-02-30', 'to=today', 'page=0', 'page=x'])('refuses %s', async (query) => {
    const { status, body } = await (await startWeir()).get(`/leads?${query}`);
    expect([status, body.reason.split(' ')[0]]).toEqual([400, query.split('=')[0]]);
  });
});
