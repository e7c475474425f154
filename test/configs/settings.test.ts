import { describe, expect, it } from 'vitest';
import { startWeir } from '../support/weir.ts';

const MUTABILITY = '/weir/v1/settings/mode.mutability';

describe('settings', () => {
  it('take the dynamic value, else the static one, else the default', async () => {
    let weir = await startWeir();
    expect((await weir.get(MUTABILITY)).body).toMatchObject({ value: 'true', source: 'DEFAULT' });

    weir = await weir.restart({ settings: { 'mode.mutability': 'false' } });
    expect((await weir.get(MUTABILITY)).body).toMatchObject({ value: 'false', source: 'STATIC' });

    await weir.put(MUTABILITY, { value: true });
    weir = await weir.restart();
    expect((await weir.get('/weir/v1/settings')).body.find(({ name }) => name === 'mode.mutability').layers).toEqual([
      { source: 'DYNAMIC', value: 'true', changedAt: '2027-01-04T09:00:00.000Z', changedBy: 'local' },
      { source: 'STATIC', value: 'false' },
      { source: 'DEFAULT', value: 'true' },
    ]);

    expect((await weir.delete(MUTABILITY)).body).toMatchObject({ value: 'false', source: 'STATIC' });
  });

  it('are not changed by what was meant as a dry run', async () => {
    const weir = await startWeir();
    await weir.put(MUTABILITY, { value: false });

    const refusals = [
      await weir.put(`${MUTABILITY}?validate_only=true`, { value: true }),
      await weir.put(MUTABILITY, { value: true, dryRun: true }),
      await weir.delete(`${MUTABILITY}?dry_run`),
    ];

    expect(refusals.map(({ status }) => status)).toEqual([400, 400, 400]);
    expect((await weir.get(MUTABILITY)).body.value).toBe('false');
  });

  it('reach another function within ten seconds', async () => {
    const weir = await startWeir();
    const setMode = () => weir.put('/mode', { mode: 'READWRITE' });
    expect((await setMode()).status).toBe(200);

    await weir.put(MUTABILITY, { value: 'FALSE' });
    weir.passRealTime(9000);

    expect((await setMode()).body).toEqual({ error_code: 42205, message: expect.stringContaining('mode.mutability') });
    expect((await weir.delete('/mode')).body.error_code).toBe(42205);
  });

  it('refuse a value of the wrong type, say what is expected, and keep the old one', async () => {
    const weir = await startWeir();
    const before = (await weir.get('/weir/v1/settings')).body;

    for (const [name, value, expected] of [
      ['mode.mutability', 'yes', 'true or false'],
      ['mode.mutability', null, 'a string, a number or a boolean'],
      ['digest.leads.shown', 2.5, 'whole number'],
      ['digest.leads.shown', '100000', 'whole number from'],
      ['alert.trigger.allowlist', '127.0.0.1, localhost', 'IPv4 or IPv6'],
      ['mail.sender', 'a@b.example\r\nBcc: c@d.example', 'email address'],
      ['mail.link.base', 'javascript:alert(1)', 'http or https'],
      ['mail.link.base', `https://a.example/${'x'.repeat(2000)}`, 'at most 2000'],
    ] as const) {
      const { body } = await weir.put(`/weir/v1/settings/${name}`, { value });
      expect(body).toEqual({ error_code: 400, message: expect.stringContaining(expected) });
    }
    expect((await weir.put('/weir/v1/settings/constructor', { value: '1' })).status).toBe(404);
    expect((await weir.get('/weir/v1/settings')).body).toEqual(before);
  });

  it('are for administrators of the whole deployment', async () => {
    const weir = await startWeir({ auth: true });
    for (const key of [{ role: 'writer' }, { role: 'admin', subjectPrefix: 'a' }]) {
      expect((await (await weir.withKey(key)).put(MUTABILITY, { value: false })).status).toBe(403);
    }
  });
});
