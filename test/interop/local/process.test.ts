import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { ALERT, linkIn, numbered, publish, sentLeads } from '../../digests/support.ts';
import { Client } from '../../support/http.ts';
import { runWeir, spawnWeirLocal, startProgram } from '../../support/process.ts';
import { record } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/weir.ts';

type Running = Awaited<ReturnType<typeof spawnWeirLocal>>;

const FROZEN = ['--clock', '2027-01-04T09:00:00Z'];
const GIVEN_KEY = 'root:a-secret-for-tests';

/** The indented lines of the start-up text. */
async function printedCommands({ output }: Running) {
  await vi.waitFor(() => expect(output.stdout).toMatch(/_local\/mail\n\n/));
  return output.stdout.split('\n').filter((line) => line.startsWith('  '));
}

async function mailOf(client: Client) {
  await client.post('/_local/clock', { advance: '0s' });
  return (await client.get('/_local/mail')).body;
}

function storedText(folder: string) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join();
}

describe('the weir local process', () => {
  it.each([
    { name: 'no flags', args: [] },
    { name: 'a generated key', args: ['--auth'] },
    { name: 'a given key', args: ['--auth', ...FROZEN], env: { WEIR_ADMIN_KEY: GIVEN_KEY } },
  ])('prints commands that lead to a digest, with $name', async ({ args, env }) => {
    const weir = await spawnWeirLocal({ args, env });
    const script = (await printedCommands(weir)).join('\n');
    const shell = startProgram('sh', ['-ec', script], { env: { ...env, no_proxy: '127.0.0.1' } });
    const { code, stdout, stderr } = await shell.ended;

    expect(code, stderr).toBe(0);
    expect(stdout).not.toMatch(/"error/);
    expect(stdout).toContain('payments-value (Payment): version 1 registered');
    expect(await weir.stop()).toMatchObject({ code: 0, stderr: '' });
  });

  it('prints a generated key once, and stores only its hash', async () => {
    const first = await spawnWeirLocal({ args: ['--auth'] });
    const [, id, secret] = /WEIR_ADMIN_KEY=(\S+):(\S+)/.exec((await printedCommands(first)).join('\n'))!;
    expect((await first.stop('SIGKILL')).stdout.split(secret!)).toHaveLength(2);
    expect(storedText(first.data)).toContain(id);
    expect(storedText(first.data)).not.toContain(secret);

    const second = await spawnWeirLocal({ args: ['--auth'], data: first.data });
    expect((await new Client(second.url).get('/subjects')).status).toBe(401);
    expect((await new Client(second.url, `${id}:${secret}`).get('/weir/v1/keys')).body).toMatchObject([{ id }]);
    expect((await second.stop()).stdout).not.toMatch(new RegExp(`WEIR_ADMIN_KEY=|${secret}`));
  });

  it('never prints a given key', async () => {
    const weir = await spawnWeirLocal({ args: ['--auth'], env: { WEIR_ADMIN_KEY: GIVEN_KEY } });
    expect((await new Client(weir.url, GIVEN_KEY).get('/subjects')).status).toBe(200);
    expect((await weir.stop()).stdout).not.toMatch(/WEIR_ADMIN_KEY=|a-secret-for-tests/);
  });

  it('keeps its data, clock, links and unfinished run through kill -9', async () => {
    const first = await spawnWeirLocal({ args: FROZEN });
    const client = new Client(first.url);
    const { id } = (await client.post('/alert/create', ALERT)).body;
    await client.post(linkIn((await mailOf(client))[0], 'confirm'));
    await client.post('/alert/create', { ...ALERT, filter: 'nothing', recipient: 'bob@example.com' });
    const bobsLink = linkIn((await mailOf(client))[1], 'confirm');
    await client.post('/_local/clock', { advance: '1h' });
    await publish(client, ...numbered(60, 'lead'));
    await client.post('/alert/trigger');
    const registered = await client.post('/subjects/a/versions', { schema: record('A') });
    await first.stop('SIGKILL');

    await spawnWeirLocal({ args: FROZEN, data: first.data, port: first.port });
    expect((await client.post('/_local/clock', { advance: '2m' })).body.now).toBe('2027-01-04T10:02:00.000Z');
    expect((await client.get('/subjects/a/versions/1')).body).toMatchObject({ id: 1, schema: registered.body.schema });
    expect((await client.get('/lead/weir:schemas:1')).body.subject).toBe('a');
    expect(await sentLeads(client, id)).toEqual([numbered(60, 'lead')]);
    expect((await mailOf(client)).at(-1).text).toContain('60 new leads');
    expect((await client.post(bobsLink)).body).toEqual({ status: 'ok' });
  });

  it('ends with a message, and no stack, when its folder is in use or a flag is wrong', async () => {
    const { data } = await spawnWeirLocal();
    for (const { flags, message } of [
      { flags: ['--data', data], message: /folder .* in use/ },
      { flags: ['--data', scratchFolder(), '--set', 'mail.rate=fast'], message: /mail\.rate must be/ },
    ]) {
      const { code, stderr } = await runWeir(['local', '--port', '0', ...flags]);
      expect(code).toBeGreaterThan(0);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/^\s+at /m);
    }
  });
});
