import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Client } from '../support/http.ts';
import { ADMIN_KEY, startWeir } from '../support/weir.ts';

const SETTINGS = '/weir/v1/settings';

describe('API keys', () => {
  it('are accepted as Basic or Bearer, and nothing else is', async () => {
    const weir = await startWeir({ auth: true });
    const { key } = await weir.withKey({ role: 'admin' });
    const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
    const statusWith = async (authorization) =>
      (await weir.send({ method: 'GET', path: SETTINGS, headers: { authorization } })).status;

    expect(await statusWith(basic(`${key.id}:${key.secret}`))).toBe(200);
    expect(await statusWith(`bearer ${key.id}:${key.secret}`)).toBe(200);
    const wrong = [`${key.id}:wrong`, `${key.id}:`, `:${key.secret}`, `nobody:${key.secret}`, `${'k'.repeat(3000)}:x`];
    for (const authorization of [
      null,
      '',
      'Basic',
      'Basic !!!',
      `Digest ${key.id}:${key.secret}`,
      ...wrong.map(basic),
    ]) {
      expect(await statusWith(authorization), String(authorization)).toBe(401);
    }
  });

  it('show their secret once, and keep it out of lists, logs and the data folder', async () => {
    const weir = await startWeir({ auth: true });
    const { key } = await weir.withKey({ role: 'writer', owner: 'payments', subjectPrefix: 'pay-' });
    expect(Object.keys(key)).toEqual(['id', 'secret']);

    const { body: keys } = await weir.get('/weir/v1/keys');
    expect(keys).toContainEqual({
      id: key.id,
      owner: 'payments',
      role: 'writer',
      subjectPrefix: 'pay-',
      createdAt: '2027-01-04T09:00:00.000Z',
      createdBy: 'admin',
    });
    await weir.stop();
    const files = readdirSync(weir.options.dataFolder, { recursive: true, withFileTypes: true }).filter((f) =>
      f.isFile(),
    );
    const stored = files.map((file) => readFileSync(join(file.parentPath, file.name), 'latin1')).join('');
    expect(stored).toContain(key.id);
    for (const secret of [key.secret, ADMIN_KEY.secret])
      expect(stored + JSON.stringify(weir.logs)).not.toContain(secret);
  });

  it('stop working within 30 seconds of being revoked, and at once for making keys', async () => {
    const weir = await startWeir({ auth: true });
    const leaver = await weir.withKey({ role: 'admin' });
    expect((await leaver.get(SETTINGS)).status).toBe(200);
    expect((await leaver.get('/weir/v1/keys')).status).toBe(200);

    expect((await weir.delete(`/weir/v1/keys/${leaver.key.id}`)).status).toBe(204);

    expect((await leaver.post('/weir/v1/keys', { owner: 'me', role: 'admin' })).status).toBe(401);
    weir.passRealTime(29_000);
    expect((await leaver.get(SETTINGS)).status).toBe(401);
    expect((await weir.get('/weir/v1/keys')).body.map(({ id }) => id)).toEqual([ADMIN_KEY.id]);
    expect((await weir.delete(`/weir/v1/keys/${leaver.key.id}`)).status).toBe(404);
  });

  it.each([{ role: 'reader' }, { role: 'writer' }, { role: 'admin', subjectPrefix: 'pay-' }])(
    'cannot be managed with %o',
    async (key) => {
      const client = await (await startWeir({ auth: true })).withKey(key);
      expect((await client.post('/weir/v1/keys', { owner: 'me', role: 'admin' })).status).toBe(403);
      expect((await client.get('/weir/v1/keys')).status).toBe(403);
      expect((await client.delete(`/weir/v1/keys/${ADMIN_KEY.id}`)).status).toBe(403);
    },
  );

  it('are not made from a faulty request, whose fault is named', async () => {
    const weir = await startWeir({ auth: true });
    for (const [body, cause] of [
      [{ role: 'reader' }, 'owner is required'],
      [{ owner: '', role: 'reader' }, 'owner must not be empty'],
      [{ owner: 'a\nb', role: 'reader' }, 'owner must be printable'],
      [{ owner: 'a'.repeat(201), role: 'reader' }, 'at most 200 characters'],
      [{ owner: 'a', role: 'root' }, 'role must be one of reader, writer, admin'],
      [{ owner: 'a', role: 'reader', subjectPrefix: '' }, 'subjectPrefix must not be empty'],
      [{ owner: 'a', role: 'reader', subjectPrefix: ':*:a' }, 'subjectPrefix must be like'],
      [{ owner: 'a', role: 'reader', subject_prefix: 'pay-' }, 'unknown field subject_prefix'],
      [[], 'must be a JSON object'],
    ] as const) {
      const answer = await weir.post('/weir/v1/keys', body);
      expect(answer.body).toEqual({ error_code: 400, message: expect.stringContaining(cause) });
    }
    expect((await weir.get('/weir/v1/keys')).body).toHaveLength(1);
  });
});

describe('the first administrator key', () => {
  it('is generated once when none is given, and outlives a restart', async () => {
    const first = await startWeir({ auth: true, adminKey: undefined });
    const { id, secret } = first.local.generatedKey!;

    const second = await first.restart({ adminKey: undefined });

    expect(second.local.generatedKey).toBeUndefined();
    expect((await new Client(second.url, `${id}:${secret}`).get(SETTINGS)).status).toBe(200);
  });

  it('stays revoked until its secret is changed', async () => {
    let weir = await startWeir({ auth: true });
    await weir.delete(`/weir/v1/keys/${ADMIN_KEY.id}`);

    weir = await weir.restart();
    expect((await weir.get(SETTINGS)).status).toBe(401);

    weir = await weir.restart({ adminKey: { id: ADMIN_KEY.id, secret: 'new:secret' } });
    expect((await new Client(weir.url, `${ADMIN_KEY.id}:new:secret`).get(SETTINGS)).status).toBe(200);
  });
});
