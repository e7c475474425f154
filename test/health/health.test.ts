import { describe, expect, it } from 'vitest';
import { ALERT, problems, refusing } from '../digests/support.ts';
import { startWeir } from '../support/weir.ts';

describe('health', () => {
  it('tells anyone that Weir is alive, and readers how it is', async () => {
    const weir = await startWeir({ auth: true });
    const reader = await weir.withKey({ role: 'reader' });

    expect((await weir.anonymous.get('/weir/v1/health/live')).body).toEqual({ status: 'ok' });
    expect((await weir.anonymous.get('/weir/v1/health')).body).toMatchObject({ error_code: 401 });
    expect((await reader.get('/weir/v1/health')).body).toEqual({
      status: 'ok',
      version: expect.any(String),
      checks: expect.arrayContaining([{ name: 'mail', status: 'ok', problems: [] }]),
    });
  });

  it('reports a check that fails, beside the others', async () => {
    const weir = await startWeir();
    weir.intercept(refusing(({ input }, name) => name === 'health' && input.TableName === 'weir-outbox'));
    const { status, body } = await weir.get('/weir/v1/health');

    expect([status, body.status]).toEqual([200, 'degraded']);
    expect(body.checks.filter((check) => check.status !== 'ok')).toMatchObject([
      { name: 'mail' },
      { name: 'channels' },
    ]);
  });

  it('notices a planner that does not run', async () => {
    const weir = await startWeir();
    weir.intercept(refusing((_call, name) => name === 'digest-planner'));
    await weir.advance('8d');

    expect(await problems(weir, 'digests')).toEqual([expect.stringContaining('weekly run due at 2027-01-11T09:00')]);
  });

  it('names a missing base for links, as the refusal does', async () => {
    const weir = await startWeir({ settings: { 'mail.link.base': '' } });

    expect(await problems(weir, 'mail')).toEqual([expect.stringContaining('mail.link.base')]);
    expect((await weir.post('/alert/create', ALERT)).body.reason).toContain('mail.link.base');
  });
});
