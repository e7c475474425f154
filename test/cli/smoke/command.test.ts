import { describe, expect, it } from 'vitest';
import { runBackup } from '../../../cli/transfer/commands/backup.ts';
import { runRestore } from '../../../cli/transfer/commands/restore.ts';
import { runVerify } from '../../../cli/transfer/commands/verify.ts';
import { bindingsOf, httpBindingFor } from '../../../lib/topology/index.ts';
import { ALERT, linkIn } from '../../digests/support.ts';
import { runCommand } from '../../support/process.ts';
import { record } from '../../support/schemas.ts';
import { ADMIN_KEY, scratchFolder, startWeir, type TestWeir } from '../../support/weir.ts';
import { KEY, proxyTo, smoke, stateOf } from './support.ts';

const recipientsOf = async (weir: TestWeir) => (await weir.mail()).flatMap(({ to }) => to);
const namesOf = (bindings: { functionName: string }[]) => new Set(bindings.map(({ functionName }) => functionName));

/** A deployment whose users watch everything that they can. */
async function watchedWeir() {
  const weir = await startWeir({ auth: true });
  const lag = { group: 'billing', metric: 'CONSUMER_LAG', condition: 'LESS_THAN', longValue: 9 };
  const mirror = { name: 'all', subjects: [':*:'], config: { 'schema.registry.url': 'local:///' } };
  const answers = [
    await weir.put('/config/:.__GLOBAL:', { compatibility: 'NONE', normalize: true }),
    await weir.post('/subjects/orders/versions', { schema: record('Order') }),
    await weir.post('/exporters', mirror),
    await weir.post('/2.0/alerts/triggers', { name: 'theirs', ...lag }),
    await weir.post('/weir/v1/silences', { durationMs: 1000, tags: { group: 'billing' } }),
    await weir.put('/weir/v1/clusters/prod', {}),
    await weir.post('/alert/create', { ...ALERT, filter: '' }),
    await weir.post(linkIn((await weir.mail())[0]!, 'confirm')),
  ];
  expect(answers.filter(({ status }) => status !== 200)).toEqual([]);
  await weir.advance('7d');
  expect(await weir.mail()).toHaveLength(2);
  return weir;
}

describe('weir smoke', () => {
  it('passes on two host names of a deployment in use, and disturbs nobody', async () => {
    const weir = await watchedWeir();
    const answered: { path: string; status: number }[] = [];
    const second = await proxyTo(weir, async ({ path }, forward) => {
      const reply = await forward();
      answered.push({ path: path.replace(/\?.*/, ''), status: reply.status });
      return reply;
    });
    const before = await stateOf(weir);

    const { code, stdout, stderr, skipped, name } = await smoke(second, '--url', weir.url);

    expect({ code, stderr, skipped }, stdout).toEqual({ code: 0, stderr: '', skipped: [] });
    expect(stdout.match(/^ok +paths/gm)).toHaveLength(2);
    expect(stdout).toContain('What cannot be removed');
    expect(stdout).not.toContain(ADMIN_KEY.secret);
    expect(answered.filter(({ path }) => path.startsWith('/_local'))).toEqual([]);
    expect(namesOf(answered.map(({ path }) => httpBindingFor(path)!))).toEqual(namesOf(bindingsOf('http')));
    expect(namesOf(answered.filter(({ status }) => status === 401).map(({ path }) => httpBindingFor(path)!))).toEqual(
      namesOf(bindingsOf('http').filter(({ spec }) => spec.grants.tables?.keys)),
    );
    expect(await stateOf(weir)).toEqual(before);

    await weir.advance('20m', '1m');
    const refusals = await weir.get('/metrics?expression=-1h:weir.registry:refused_registrations:max');
    expect(refusals.body).toEqual([]);
    await weir.advance('7d');
    const simulator = `success+${name}@simulator.amazonses.com`;
    expect((await recipientsOf(weir)).slice(2)).toEqual([simulator, simulator]);
    expect((await weir.post('/subjects/next/versions', { schema: record('Next') })).body.id).toBe(2);
  });

  it('passes with no keys and a running clock, and leaves a registry that a backup can be restored into', async () => {
    const [weir, source] = await Promise.all([startWeir({ frozenAt: undefined }), startWeir()]);
    const { code, stdout, skipped } = await smoke(weir.url);
    expect({ code, skipped }, stdout).toEqual({ code: 0, skipped: [expect.stringContaining('without --auth')] });

    const file = `${scratchFolder()}/backup.jsonl`;
    await source.post('/subjects/orders/versions', { schema: record('Order') });
    await runCommand('backup', runBackup, ['--url', source.url, '--out', file]);
    expect(await runCommand('restore', runRestore, [file, '--url', weir.url])).toMatchObject({ code: 0 });
    expect(await runCommand('verify', runVerify, ['--url', weir.url])).toMatchObject({ code: 0 });
    expect(await runCommand('verify', runVerify, ['--from', weir.url, '--to', source.url])).toMatchObject({ code: 0 });
  });

  it('mails a person, and waits for the tick, when asked', async () => {
    const weir = await startWeir();
    const url = await proxyTo(weir, async ({ path }, forward) => {
      const reply = await forward();
      if (path.startsWith('/history/job')) await weir.advance('1m');
      return reply;
    });
    const { code, stdout } = await smoke(url, '--tick', '--mail-to', 'ada@example.com');
    expect(code, stdout).toBe(0);
    expect(stdout).toMatch(/^ok +alerts +the minute tick/m);
    expect((await recipientsOf(weir)).filter((to) => !to.includes('@simulator.'))).toEqual(['ada@example.com']);
  });

  it('skips what the settings rule out, and changes none of them', async () => {
    const weir = await startWeir({ auth: true, settings: { 'mail.sender': '', 'mode.mutability': 'false' } });
    await weir.put('/2.0/alerts/pause', { paused: true });
    const before = await stateOf(weir);

    const { code, stdout, skipped } = await smoke(weir.url);

    expect(code, stdout).toBe(0);
    expect(skipped.join('\n')).toMatch(/mode\.mutability[^]*mail\.sender[^]*paused[^]*mail\.sender/);
    expect(await stateOf(weir)).toEqual(before);
    expect((await weir.get('/weir/v1/deliveries')).body).toEqual([]);
  });

  it('exits with 2, having written nothing, when it cannot run', async () => {
    const weir = await startWeir({ auth: true });
    const keyOf = async (key: { role: string; subjectPrefix?: string }) => {
      const { id, secret } = (await weir.withKey(key)).key;
      return `${id}:${secret}`;
    };
    const cases: [string[], RegExp][] = [
      [['--key', 'root:a-wrong-secret'], /401/],
      [['--key', await keyOf({ role: 'writer' })], /administrator's key/],
      [['--key', await keyOf({ role: 'admin', subjectPrefix: 'a' })], /no subject prefix/],
      [['--url', await proxyTo(weir, () => ({ status: 200, text: '[]' }))], /is not Weir's/],
      [[`https://${KEY}@example.com`], /Put --url before/],
      [['--wait', '0'], /--wait must be/],
      [['--wait', '3601'], /at most 3600/],
      [['--mail-to', 'a@example.com,b@example.com'], /one address/],
      [['--clean', 'prod'], /--clean takes/],
      [['--clean', '.weir-smoke-0123456789ab'], /--clean takes/],
    ];
    for (const [flags, cause] of cases) {
      const result = await smoke(weir.url, ...flags);
      expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(cause) });
      expect(result.stderr).not.toContain(ADMIN_KEY.secret);
    }
    expect((await weir.get('/weir/v1/changes')).body).toEqual([]);
  });
});
