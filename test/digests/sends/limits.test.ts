import { describe, expect, it } from 'vitest';
import { MAX_LEADS_COUNTED, MAX_ROWS } from '../../../functions/digests/sends/interest.ts';
import { LEAD_IDS_PER_PAGE, SENDS_PER_PAGE } from '../../../functions/digests/sends/routes.ts';
import { pack } from '../../../functions/platform/dynamodb/index.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { firstDigest, numbered, publish, subscribe, trigger } from '../support.ts';
import { multiplySend } from './support.ts';

async function pagesOfSends(weir: TestWeir, id: string) {
  const pages: { id: string; lead_ids: string[] }[][] = [];
  for (let after = ''; after !== undefined;) {
    const { body } = await weir.get(`/alert/${id}/sends?after=${after}`);
    pages.push(body.sends);
    after = body.next;
  }
  return pages;
}

describe('a page of sends', () => {
  it.each([
    [SENDS_PER_PAGE, [SENDS_PER_PAGE]],
    [SENDS_PER_PAGE + 1, [SENDS_PER_PAGE, 1]],
  ])('splits %i sends into %j, each once', async (count, sizes) => {
    const weir = await startWeir();
    const { id } = await firstDigest(weir);
    multiplySend(weir, count);

    const pages = await pagesOfSends(weir, id);
    expect(pages.map(({ length }) => length)).toEqual(sizes);
    expect(pages.flat().map((send) => Number(send.id))).toEqual([...Array(count).keys()]);
  });

  it('ends with the send that reaches its share of lead IDs, which it never cuts', async () => {
    const weir = await startWeir();
    const id = await subscribe(weir);
    const ids = numbered(300, 'lead');
    await publish(weir, ...ids);
    await trigger(weir);
    const perPage = Math.ceil(LEAD_IDS_PER_PAGE / ids.length);
    multiplySend(weir, perPage + 2);

    const pages = await pagesOfSends(weir, id);
    expect(pages.map(({ length }) => length)).toEqual([perPage, 2]);
    expect(pages[0]!.at(-1)!.lead_ids).toEqual(ids);
  });
});

describe('interest', () => {
  it('refuses to rank too many leads, and still counts one of them', async () => {
    const weir = await startWeir();
    await firstDigest(weir);
    const gaps = pack(Array<number>(MAX_LEADS_COUNTED + 1).fill(1));
    multiplySend(weir, 1, { leadGaps: { B: Buffer.from(gaps).toString('base64') } });

    expect(await weir.get('/leads/interest')).toMatchObject({
      status: 422,
      body: { reason: expect.stringContaining(`${MAX_LEADS_COUNTED} mailed leads`) },
    });
    expect((await weir.get('/lead/first/interest')).body.matches).toBe(1);
  });

  it('lists only the top leads and sources', async () => {
    const weir = await startWeir();
    for (const filter of ['', 'lead0']) await subscribe(weir, { filter });
    await publish(weir, ...numbered(MAX_ROWS + 1, 'lead').map((id) => ({ id, name: id, source: id })));
    await trigger(weir);

    const { leads, sources } = (await weir.get('/leads/interest')).body;
    expect([leads.length, sources.length]).toEqual([MAX_ROWS, MAX_ROWS]);
    expect([leads[0], sources[0]]).toMatchObject([
      { id: 'lead0', matches: 2 },
      { source: 'lead0', matches: 2 },
    ]);
  });
});
