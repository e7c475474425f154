import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { codeBlocksOf } from '../../support/markdown.ts';
import { spawnWeirLocal, startProgram } from '../../support/process.ts';
import { record } from '../../support/schemas.ts';
import { ADMIN_KEY, scratchFolder, startWeir } from '../../support/weir.ts';

const KEY = `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`;

/** `curl` fails on an error status, as it would not for a reader, so that a refused example is noticed. */
const PRELUDE = `
  weir() { "${process.execPath}" "${resolve('dist/bin/weir.js')}" "$@"; }
  curl() { command curl --silent --show-error --noproxy '*' --write-out '\\n' $CURL_FLAGS "$@"; }
`;

type Replacements = [shown: string | RegExp, real: string][];

/** Runs an example against `url`, with the reader's own values put in. */
async function runExample(
  code: string,
  url: string,
  { replace = [], cwd = scratchFolder(), mayRefuse = false }: Options = {},
) {
  const all: Replacements = [[/(http:\/\/)?(localhost|127\.0\.0\.1):8081/g, url], ...replace];
  const script = all.reduce((text, [shown, real]) => text.replaceAll(shown, real), code);
  expect(script, 'An example may call only this machine').not.toMatch(/:\/\/(?!127\.0\.0\.1:)/);

  const env = { URL: url, WEIR_URL: url, WEIR_KEY: KEY, WEIR_ADMIN_KEY: KEY, CURL_FLAGS: mayRefuse ? '' : '--fail' };
  const shell = startProgram('bash', [mayRefuse ? '-c' : '-ec', PRELUDE + script], { env, cwd });
  const { code: exitCode, stdout, stderr } = await shell.ended;
  if (exitCode !== 0 && !mayRefuse) throw new Error(`The example failed:\n${script}\n${stdout}\n${stderr}`);
  return stdout;
}

interface Options {
  replace?: Replacements;
  cwd?: string;
  mayRefuse?: boolean;
}

/** Output as a page shows it: lines may be wrapped, and … stands for anything. */
function asShown(text: string) {
  const escaped = text.trim().replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\s+/g, '\\s*').replaceAll('…', '[^]*')}\\s*$`);
}

/** The shell example of a page that holds `marker`, and the block after it. */
function exampleOf(page: string, marker: string) {
  const blocks = codeBlocksOf(join('docs', page));
  const index = blocks.findIndex(({ language, code }) => language === 'sh' && code.includes(marker));
  if (index < 0) throw new Error(`${page} has no example with ${marker}`);
  return { code: blocks[index]!.code, next: blocks[index + 1]?.code ?? '' };
}

describe('the README', () => {
  it('shows what its examples print', async () => {
    const { url } = await spawnWeirLocal();
    const blocks = codeBlocksOf('README.md');
    const examples = blocks.flatMap(({ language, code }, index) =>
      language === 'sh' && code.startsWith('curl ') ? [{ code, shown: blocks[index + 1] }] : [],
    );
    expect(examples.length).toBeGreaterThan(0);

    for (const { code, shown } of examples) {
      expect(shown?.language, `The output of ${code}`).toBe('text');
      const printed = await runExample(code, url, { mayRefuse: true });
      expect(printed).toMatch(asShown(shown!.code));
    }
  });
});

describe('the examples of the manual', () => {
  it.each([
    ['channels.md', 'whsec_', '/weir/v1/settings/webhook.signing.secret', /"source":"DYNAMIC"/],
    ['digests.md', '/alert/create', '/alert/list', /"filter":"Payment"/],
    ['digests.md', '/leads', '/leads?filter=retries', /"id":"note-1"/],
    ['metric-alerts.md', '/alerts/1/triggers', '/alerts/1/notifications', /"triggersIds":\[2\]/],
    ['security.md', '/weir/v1/keys', '/weir/v1/keys', /"subjectPrefix":"pay-"/],
    ['settings.md', 'digest.leads.shown', '/weir/v1/settings/digest.leads.shown', /"source":"DYNAMIC"/],
  ])('%s: %s has its effect', async (page, marker, route, effect) => {
    const weir = await startWeir();
    expect((await weir.get(route)).text).not.toMatch(effect);
    await runExample(exampleOf(page, marker).code, weir.url);
    expect((await weir.get(route)).text).toMatch(effect);
  });

  it.each([
    ['alert-templates.md', '/alerts/preview'],
    ['registry.md', '/compatibility'],
  ])('%s: %s prints what is shown', async (page, marker) => {
    const { code, next } = exampleOf(page, marker);
    expect(await runExample(code, (await startWeir()).url)).toMatch(asShown(next));
  });

  it('channels.md: the deliveries list a confirmation mail', async () => {
    const weir = await startWeir();
    await runExample(exampleOf('digests.md', '/alert/create').code, weir.url);
    await weir.settle();
    expect(await runExample(exampleOf('channels.md', '/deliveries').code, weir.url)).toContain('"state":"sent"');
  });

  it('metrics.md: a point is pushed and read', async () => {
    const { url } = await startWeir({ frozenAt: undefined });
    expect(await runExample(exampleOf('metrics.md', '/collection').code, url)).toMatch(/"1 metrics"[^]*:12\.5\}/);
  });

  it('kafka-alerts.md: a trigger gets an action', async () => {
    const { url } = await startWeir();
    const [trigger, action] = exampleOf('kafka-alerts.md', '/triggers').code.split(/^(?=curl)/m);
    const { guid } = JSON.parse(await runExample(trigger!, url));
    expect(JSON.parse(await runExample(action!, url, { replace: [['GUID', guid]] })).triggerGuid).toEqual([guid]);
  });

  it('configuration.md: overrides and a key store are set', async () => {
    const weir = await startWeir();
    expect(await runExample(exampleOf('configuration.md', 'staticConfig').code, weir.url)).toContain(
      'retention.ms=86400000',
    );
    await runExample(exampleOf('configuration.md', 'keystore').code, weir.url);
    expect((await weir.get('/weir/v1/configs/prod/history')).text).toMatch(/new\.p12.*log\.cleaner\.threads/);
  });

  it('command-line.md: a check prints what is shown', async () => {
    const { url } = await startWeir();
    const { code, next } = exampleOf('command-line.md', 'weir schema check');
    const cwd = scratchFolder();
    const options = { cwd, replace: [[/^export .*/gm, '']] satisfies Replacements };
    const total = { name: 'total', type: 'acme.Money' };
    mkdirSync(join(cwd, 'schemas'));
    writeFileSync(join(cwd, 'schemas/money.avsc'), record('acme.Money'));
    writeFileSync(join(cwd, 'schemas/order.avsc'), record('Order', total));
    await runExample(code, url, options);

    writeFileSync(join(cwd, 'schemas/order.avsc'), record('Order', total, { name: 'region', type: 'string' }));
    const check = code.replace(/^weir schema register.*/m, '');
    expect(await runExample(check, url, { ...options, mayRefuse: true })).toMatch(asShown(next));
  });

  it('smoke-test.md: a run prints what is shown', async () => {
    const { url } = await spawnWeirLocal({ args: ['--auth'], env: { WEIR_ADMIN_KEY: KEY } });
    const { code, next } = exampleOf('smoke-test.md', 'weir smoke');
    expect(await runExample(code, url, { replace: [['admin:secret', KEY]] })).toMatch(asShown(next));
  });

  it('schema-linking.md: a subject reaches the destination', async () => {
    const [source, destination] = await Promise.all([startWeir(), startWeir()]);
    const replace: Replacements = [
      [/^weir local .*/gm, ''],
      [/(http:\/\/)?(localhost|127\.0\.0\.1):8082/g, destination.url],
    ];
    await runExample(exampleOf('schema-linking.md', 'weir exporter').code, source.url, { replace });
    await source.settle();
    expect((await destination.get('/subjects')).text).toMatch(asShown('[":.lsrc-…:donuts"]'));
  });

  it('migration.md and backup.md: a registry is moved, saved and restored, and its counter raised', async () => {
    const [old, weir, restored] = await Promise.all([startWeir(), startWeir(), startWeir()]);
    await old.post('/subjects/orders/versions', { schema: record('Order') });
    const replace: Replacements = [
      [/^export .*/gm, ''],
      ['https://old.example.com', old.url],
      ['https://new…', restored.url],
    ];
    await runExample(exampleOf('migration.md', 'weir migrate').code, weir.url, { replace });
    await runExample(exampleOf('backup.md', 'weir restore').code, weir.url, { replace });
    await runExample(exampleOf('backup.md', 'reserve-ids').code, restored.url);

    expect((await restored.get('/subjects/orders/versions/1')).body.id).toBe(1);
    expect((await restored.post('/subjects/next/versions', { schema: record('Next') })).body.id).toBe(100_001);
  });
});
