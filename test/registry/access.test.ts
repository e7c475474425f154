import { describe, expect, it } from 'vitest';
import { record, register } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';

const SHARED = record('Shared');
const schema = record('Order');

describe('roles', () => {
  const ROLES = ['reader', 'writer', 'admin'];

  it('decide what a key may do, and without one nothing may be done', async () => {
    const weir = await startWeir({ auth: true });
    await register(weir, 'orders', schema);
    const clients = await Promise.all(ROLES.map((role) => weir.withKey({ role })));

    for (const [needed, method, path, body] of [
      ['reader', 'GET', '/'],
      ['reader', 'GET', '/schemas/ids/1'],
      ['reader', 'GET', '/associations/resources/-/orders'],
      ['reader', 'GET', '/weir/v1/changes'],
      ['reader', 'POST', '/subjects/orders', { schema }],
      ['reader', 'POST', '/compatibility/subjects/orders/versions', { schema }],
      ['writer', 'POST', '/subjects/orders/versions', { schema }],
      ['writer', 'POST', '/subjects/orders/versions/1/tags', {}],
      ['writer', 'PUT', '/config/orders', { compatibility: 'FULL' }],
      ['writer', 'DELETE', '/config/orders'],
      ['writer', 'DELETE', '/subjects/orders/versions/1'],
      ['admin', 'DELETE', '/subjects/orders/versions/1?permanent=true'],
      ['writer', 'DELETE', '/subjects/orders'],
      ['admin', 'DELETE', '/subjects/orders?permanent=TRUE'],
      ['admin', 'PUT', '/config', { compatibility: 'NONE' }],
      ['admin', 'PUT', '/contexts/.eu/config', { compatibility: 'NONE' }],
      ['admin', 'DELETE', '/config/:.__GLOBAL:'],
      ['admin', 'PUT', '/mode/orders', { mode: 'IMPORT' }],
      ['admin', 'DELETE', '/mode/orders'],
      ['admin', 'DELETE', '/contexts/.eu'],
    ] as const) {
      const statuses: number[] = [];
      for (const client of [weir.anonymous, ...clients.slice(0, ROLES.indexOf(needed) + 1)]) {
        statuses.push((await client.send({ method, path, body })).status);
      }
      const refusals = ROLES.slice(0, ROLES.indexOf(needed)).map(() => 403);
      expect(statuses, `${method} ${path}`).toEqual([401, ...refusals, path === '/contexts/.eu' ? 204 : 200]);
    }
  });
});

describe('a key with a subject prefix', () => {
  /** Every name that the key must not learn has `secret` in it. */
  async function scene() {
    const weir = await startWeir({ auth: true });
    const hidden = await register(weir, 'a-secret', record('Hidden'));
    const shared = await register(weir, 'a-secret-copy', SHARED);
    await register(weir, 'pay-shared', SHARED);
    await register(weir, ':.secret:pay-x', record('Elsewhere'));
    const uses = (subject: string, type: string) =>
      [record('User', { name: 'it', type }), { references: [{ name: type, subject, version: 1 }] }] as const;
    await register(weir, 'z-secret-user', ...uses('pay-shared', 'Shared'));
    await register(weir, 'pay-user', ...uses('a-secret', 'Hidden'));
    await weir.put('/config/pay-alias', { alias: 'a-secret' });
    await weir.put('/config/secret-alias', { alias: 'pay-shared' });
    return { weir, hidden, shared, uses, team: await weir.withKey({ role: 'admin', subjectPrefix: 'pay-' }) };
  }

  it('is refused when it names, or is led to, another subject', async () => {
    const { weir, team, uses } = await scene();
    const [referring, references] = uses('a-secret', 'Hidden');
    const before = (await weir.get('/weir/v1/changes')).body;

    for (const [method, path, body] of [
      ['GET', '/subjects/a-secret/versions'],
      ['GET', '/subjects/a-missing/versions/1'],
      ['GET', '/subjects/secret-alias/versions/1'],
      ['GET', '/subjects/pay-alias/versions/1'],
      ['GET', '/subjects/pay-user/versions/1?format=resolved'],
      ['GET', '/contexts/.secret/subjects/pay-x/versions/1'],
      ['GET', '/schemas/ids/1?subject=a-secret'],
      ['GET', '/config/a-secret'],
      ['GET', '/mode/:.secret:'],
      ['GET', '/weir/v1/changes?subject=a-secret'],
      ['POST', '/subjects/a-secret', { schema }],
      ['POST', '/compatibility/subjects/a-secret/versions?verbose=true', { schema }],
      ['POST', '/subjects/pay-new/versions', { schema: referring, ...references }],
      ['POST', '/subjects/pay-user/versions', {}],
      ['DELETE', '/subjects/pay-alias'],
      ['PUT', '/config/pay-new', { alias: 'a-secret' }],
      ['PUT', '/config', { compatibility: 'NONE' }],
      ['PUT', '/mode/:.__GLOBAL:', { mode: 'READONLY' }],
      ['DELETE', '/mode?recursive=true'],
      ['DELETE', '/contexts/.secret'],
    ] as const) {
      const { status, text } = await team.send({ method, path, body });
      expect([status, text.includes('secret')], `${method} ${path}`).toEqual([403, false]);
    }
    expect((await weir.get('/weir/v1/changes')).body).toEqual(before);
  });

  it('finds only its own subjects by ID, guid, list, reference and change', async () => {
    const { team, hidden, shared } = await scene();
    const subjectsIn = (items) => items.map(({ subject }) => subject);
    const get = async (path: string) => {
      const { text, body } = await team.get(path);
      expect(text, path).not.toContain('secret');
      return body;
    };

    expect(await get('/subjects')).toEqual(['pay-shared', 'pay-user']);
    expect(await get('/subjects?subjectPrefix=a')).toEqual([]);
    expect(await get('/subjects?offset=1&limit=1')).toEqual(['pay-user']);
    expect(subjectsIn(await get('/schemas?subjectPrefix=:*:&aliases=true'))).toEqual(['pay-shared', 'pay-user']);
    expect(await get('/contexts')).toEqual(['.']);
    expect((await get(`/schemas/ids/${shared.id}`)).subject).toBe('pay-shared');
    expect(await get(`/schemas/ids/${shared.id}/versions`)).toEqual([{ subject: 'pay-shared', version: 1 }]);
    expect(await get(`/schemas/guids/${hidden.guid}/ids`)).toEqual([]);
    for (const path of [
      `/ids/${hidden.id}`,
      `/ids/${hidden.id}?subject=pay-x`,
      '/ids/1?subject=:.secret:',
      `/guids/${hidden.guid}`,
    ]) {
      expect((await get(`/schemas${path}`)).error_code, path).toBe(40403);
    }
    expect((await get('/subjects/pay-x/versions/1')).error_code).toBe(40401);
    expect(await get('/subjects/pay-shared/versions/1/referencedby')).toEqual([]);
    expect((await get('/subjects/pay-user/versions/1')).references).toEqual([
      { name: 'Hidden', subject: '[hidden]', version: 1 },
    ]);
    expect((await get('/config/pay-alias')).alias).toBe('[hidden]');
    expect(await get('/config')).toEqual({ compatibilityLevel: 'BACKWARD' });
    expect(subjectsIn(await get('/weir/v1/changes'))).toEqual(['pay-alias', 'pay-user', 'pay-shared']);
    expect((await team.delete('/subjects/pay-shared')).body).toEqual({
      error_code: 42206,
      message: expect.not.stringContaining('secret'),
    });
  });

  it('learns nothing of the fields in a schema that its own refers to', async () => {
    const weir = await startWeir({ auth: true });
    await register(weir, 'other', record('Hidden', { name: 'secret', type: 'int', 'confluent:tags': ['PII'] }));
    const references = [{ name: 'Hidden', subject: 'other', version: 1 }];
    await register(weir, 'pay-user', record('User', { name: 'it', type: 'Hidden' }), { references });
    await weir.put('/config/pay-user', { compatibility: 'FULL' });
    const team = await weir.withKey({ role: 'writer', subjectPrefix: 'pay-' });
    const guess = record('User', { name: 'it', type: JSON.parse(record('Hidden')) });

    for (const [expected, method, path, body] of [
      [403, 'GET', '/subjects/pay-user/versions/1?findTags=*'],
      [403, 'GET', '/schemas/ids/2?findTags=PII'],
      [403, 'POST', '/subjects/pay-user/versions', { schema: guess, propagateSchemaTags: true }],
      [409, 'POST', '/subjects/pay-user/versions', { schema: guess }],
      [200, 'POST', '/compatibility/subjects/pay-user/versions?verbose=true', { schema: guess }],
    ] as const) {
      const { status, text } = await team.send({ method, path, body });
      expect.soft([status, text.includes('secret')], `${method} ${path}`).toEqual([expected, false]);
    }
    expect((await weir.post('/subjects/pay-user/versions', { schema: guess })).text).toContain('secret');
  });

  it('can administer a context that is its prefix, and nothing above it', async () => {
    const weir = await startWeir({ auth: true });
    const europe = await weir.withKey({ role: 'admin', subjectPrefix: ':.eu:' });

    expect((await europe.put('/contexts/.eu/mode', { mode: 'IMPORT' })).status).toBe(200);
    expect((await europe.post('/contexts/.eu/subjects/a/versions', { schema, id: 7 })).status).toBe(200);
    expect((await europe.get('/contexts/.eu/schemas/ids/7')).body.subject).toBe(':.eu:a');
    expect((await europe.get('/contexts')).body).toEqual(['.', '.eu']);
    expect((await europe.put('/mode', { mode: 'READONLY' })).status).toBe(403);
    expect((await europe.put('/mode/:.eu2:', { mode: 'READONLY' })).status).toBe(403);
  });
});
