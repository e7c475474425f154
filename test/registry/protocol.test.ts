import { describe, expect, it } from 'vitest';
import { MAX_SUBJECT_LENGTH } from '../../functions/registry/limits.ts';
import { record, register } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';

const schema = record('Order');

describe('rules that no recording shows', () => {
  it('refuses an invalid subject name on the tags route as on register', async () => {
    const weir = await startWeir();
    for (const subject of ['__GLOBAL', ':.eu:__EMPTY', 'a%7Fb', ':.__GLOBAL:orders']) {
      expect((await weir.post(`/subjects/${subject}/versions/1/tags`, {})).body.error_code, subject).toBe(42208);
    }
  });

  it('does not let an alias create a subject that no path could name', async () => {
    const weir = await startWeir();
    for (const alias of ['x'.repeat(MAX_SUBJECT_LENGTH + 1), 'half\ud800']) {
      await weir.put('/config/short', { alias });
      expect((await weir.post('/subjects/short/versions', { schema })).body.error_code).toBe(42208);
    }
    expect((await weir.get('/subjects')).body).toEqual([]);
  });

  it('judges offset and limit before it looks for what to list', async () => {
    const weir = await startWeir();
    for (const path of [
      '/subjects/none/versions',
      '/subjects/none/versions/1/referencedby',
      '/schemas/ids/9/subjects',
      '/schemas/ids/9/versions',
    ]) {
      expect((await weir.get(`${path}?limit=many`)).body.error_code, path).toBe(404);
    }
  });

  it('refuses a colon inside the base path on every route', async () => {
    const weir = await startWeir();
    for (const path of ['/subjects', '/schemas/types', '/v1/metadata/id']) {
      expect((await weir.get(`/contexts/a:b${path}`)).status, path).toBe(400);
    }
  });

  it('tests compatibility alike in every mode', async () => {
    const weir = await startWeir();
    const badDefault = record('Order', { name: 'count', type: 'int', default: 'none' });
    for (const mode of ['READWRITE', 'IMPORT']) {
      await weir.put('/mode', { mode });
      const { body } = await weir.post('/compatibility/subjects/orders/versions', { schema: badDefault });
      expect(body.error_code, mode).toBe(42201);
    }
  });

  it('of several IDs for one schema, uses the one last written or soft-deleted', async () => {
    let weir = await startWeir();
    await weir.put('/mode', { mode: 'IMPORT' });
    const { guid } = await register(weir, 'a', schema, { id: 10 });
    await register(weir, 'b', schema, { id: 10 });
    await register(weir, 'c', schema, { id: 11 });
    await weir.put('/mode', { mode: 'READWRITE' });
    const idByGuid = async () => (await weir.get(`/schemas/guids/${guid}/ids`)).body[0].id;

    expect(await idByGuid()).toBe(11);
    await weir.delete('/subjects/b');
    expect(await idByGuid()).toBe(10);
    await weir.delete('/subjects/c/versions/1');
    weir = await weir.restart();
    expect(await idByGuid()).toBe(11);
    await weir.delete('/subjects/a');
    expect((await register(weir, 'd', schema)).id).toBe(10);
  });
});
