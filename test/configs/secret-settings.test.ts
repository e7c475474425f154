import { describe, expect, it } from 'vitest';
import { itemsOf } from '../delivery/support.ts';
import { startWeir } from '../support/weir.ts';

const PATH = '/weir/v1/settings/chatter.client.secret';

describe('a secret setting', () => {
  it('is hidden in every layer, and stored only in the vault', async () => {
    const weir = await startWeir({ settings: { 'chatter.client.secret': 'static-swordfish' } });
    const put = await weir.put(PATH, { value: 'dynamic-swordfish' });
    expect(put.body.layers.map(({ value }) => value)).toEqual(['[hidden]', '[hidden]', '']);
    const refused = await weir.put(PATH, { value: 'two\nswordfish' });
    expect(refused.status).toBe(400);

    const tables = [await itemsOf(weir, 'settings'), await itemsOf(weir, 'vault')];
    expect(tables[1]).toHaveLength(1);
    expect(JSON.stringify([put, refused, await weir.get('/weir/v1/settings'), weir.logs, tables])).not.toContain(
      'swordfish',
    );

    expect((await weir.delete(PATH)).body).toMatchObject({ value: '[hidden]', source: 'STATIC' });
    // The last password stays in the vault, for a revert, until another takes its place.
    for (const value of ['second', 'third', 'fourth']) await weir.put(PATH, { value });
    expect(await itemsOf(weir, 'vault')).toHaveLength(2);
  });

  it('is kept when [hidden] is sent back', async () => {
    const weir = await startWeir();
    expect((await weir.put(PATH, { value: '[hidden]' })).status).toBe(422);
    await weir.put(PATH, { value: 'swordfish' });
    const stored = await itemsOf(weir, 'vault');

    expect((await weir.put(PATH, { value: '[hidden]' })).status).toBe(200);
    expect(await itemsOf(weir, 'vault')).toEqual(stored);
  });
});
