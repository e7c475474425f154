/** The package as its users get it. These tests need git, and a registry or a warm npm cache. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, vi } from 'vitest';
import { linkIn } from '../../digests/support.ts';
import { Client } from '../../support/http.ts';
import { codeBlocksOf } from '../../support/markdown.ts';
import { startProgram } from '../../support/process.ts';
import { record } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/weir.ts';

const MANIFEST = JSON.parse(readFileSync('package.json', 'utf8'));
const SHIPPED = ['LICENSE', 'README.md', 'THIRD-PARTY-NOTICES', 'dist', 'docs', 'package.json'];
const MAX_TARBALL_BYTES = 15_000_000;
const INSTALL_TIMEOUT_MS = 1_200_000;

async function run(cwd: string, program: string, args: string[], env?: Record<string, string>) {
  const { code, stdout, stderr } = await startProgram(program, args, { cwd, env }).ended;
  expect(code, `${program} ${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

async function install(...args: string[]) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  await installIn(folder, ...args);
  return folder;
}

const installIn = (folder: string, ...args: string[]) =>
  run(folder, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...args]);

/** A repository of the files as they are now, whether or not they are committed. */
async function repositoryOfWorkingTree() {
  const folder = scratchFolder();
  const git = (...args: string[]) => run('.', 'git', ['--git-dir', folder, '--work-tree', '.', ...args]);
  await run(folder, 'git', ['init', '--bare', '--quiet']);
  await git('add', '--all');
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  await git(...author, 'commit', '--quiet', '--no-gpg-sign', '--no-verify', '--message', 'Weir');
  return `git+${pathToFileURL(folder).href}`;
}

async function expectWorkingCommand(folder: string) {
  const weir = join(folder, 'node_modules/.bin/weir');
  expect(await run(folder, weir, ['--version'])).toBe(`${MANIFEST.version}\n`);
  expect(await run(folder, weir, ['--help'])).toMatch(/^ {2}local [^]*^ {2}smoke /m);

  const local = startProgram(weir, ['local', '--port', '0', '--clock', '2027-01-04T09:00:00Z'], { cwd: folder });
  const url = await vi.waitFor(() => {
    expect(local.output.stdout, local.output.stderr).toMatch(/ready at \S+\n/);
    return /ready at (\S+)/.exec(local.output.stdout)![1]!;
  }, 60_000);
  await expectDigestAndAlert(new Client(url));
  expect(await run(folder, weir, ['smoke', '--url', url])).toContain(' 0 failed, 1 skipped.');
  expect(await local.stop()).toMatchObject({ code: 0, stderr: '' });
}

/** What a smoke run leaves out, because it takes the clock. */
async function expectDigestAndAlert(weir: Client) {
  const mailAfter = async (advance: string) => {
    await weir.post('/_local/clock', { advance });
    return (await weir.get('/_local/mail')).body.at(-1);
  };
  await weir.post('/alert/create', { filter: 'Payment', recipient: 'ada@example.com', frequency: 'weekly' });
  await weir.post(linkIn(await mailAfter('0s'), 'confirm'));
  await weir.post('/subjects/payments-value/versions', { schema: record('Payment') });

  const alert = { name: 'orders stopped', expression: '-5m:shop:orders:sum', cronEntry: '* * * * *' };
  const { id } = (await weir.post('/alerts', { ...alert, enabled: true })).body;
  const [trigger] = (await weir.post(`/alerts/${id}/triggers`, { name: 'none', type: 'NO_DATA', threshold: 0 })).body;
  const notification = { name: 'ops', notifierName: 'email', subscriptions: ['ops@example.com'] };
  await weir.post(`/alerts/${id}/notifications`, { ...notification, triggersIds: [trigger.id] });
  expect(await mailAfter('2m')).toMatchObject({ subject: expect.stringContaining('orders stopped') });
  await weir.put(`/alerts/${id}`, { enabled: false });
  await mailAfter('1m');

  expect((await mailAfter('7d')).text).toContain('payments-value (Payment): version 1 registered');
}

async function expectWorkingConstruct(folder: string) {
  const { code } = codeBlocksOf('docs/deploy.md').find(({ language }) => language === 'ts')!;
  writeFileSync(join(folder, 'app.js'), code);
  await run(folder, process.execPath, ['app.js'], { CDK_OUTDIR: 'cdk.out' });
  const { artifacts } = JSON.parse(readFileSync(join(folder, 'cdk.out/manifest.json'), 'utf8'));
  const stacks = Object.values<{ properties?: { stackName?: string } }>(artifacts);
  expect(stacks.flatMap(({ properties }) => properties?.stackName ?? [])).toEqual(['weir-data', 'weir-compute']);
  const bundles = readdirSync(join(folder, 'cdk.out')).filter((name) =>
    existsSync(join(folder, 'cdk.out', name, 'index.mjs')),
  );
  expect(bundles).toHaveLength(readdirSync('dist/functions').length);

  // The second app shows that the props have types, and are not merely `any`.
  writeFileSync(join(folder, 'app.ts'), `${code}// @ts-expect-error\nnew Weir(app, 'Other', { senderAddress: 1 });\n`);
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
  await run(folder, resolve('node_modules/.bin/tsc'), [
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    ...types,
    'app.ts',
  ]);
}

describe('the package', { timeout: INSTALL_TIMEOUT_MS }, () => {
  it('works from its tarball: the command with no CDK and no install script, and then the construct', async () => {
    const packed = scratchFolder();
    const packing = await run('.', 'npm', ['pack', '--json', '--silent', '--pack-destination', packed]);
    const [{ filename, size, files }] = JSON.parse(packing);
    const topLevel = new Set(files.map(({ path }: { path: string }) => path.split('/')[0]));
    expect(topLevel).toEqual(new Set(SHIPPED));
    expect(size).toBeLessThan(MAX_TARBALL_BYTES);

    const folder = await install('--omit=peer', '--ignore-scripts', join(packed, filename));
    expect(readdirSync(join(folder, 'node_modules')).filter((name) => /aws/.test(name))).toEqual([]);
    const notices = readFileSync(join(folder, 'node_modules/weir/THIRD-PARTY-NOTICES'), 'utf8');
    for (const name of ['@aws-sdk/client-dynamodb', '@smithy/core', 'preact', 'uplot', 'nodemailer']) {
      expect(notices).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
    await expectWorkingCommand(folder);
    await installIn(folder);
    await expectWorkingConstruct(folder);
  });

  it('works from a git URL, which has no build in it', async () => {
    const folder = await install(await repositoryOfWorkingTree());
    expect(readdirSync(join(folder, 'node_modules/weir')).sort()).toEqual(SHIPPED);
    await expectWorkingCommand(folder);
    await expectWorkingConstruct(folder);
  });

  it('depends on exactly what its bundles leave out', () => {
    const scripts = readdirSync('dist', { recursive: true, encoding: 'utf8' }).filter((file) =>
      /^(bin|lib).*\.js$/.test(file),
    );
    const imported = scripts.flatMap(
      (file) =>
        readFileSync(join('dist', file), 'utf8').match(
          /(?<=^(import .*|\}) from "|\(import\.meta\.url\)\.resolve\(")(?!node:|weir\/)@?\w[\w-]*/gm,
        ) ?? [],
    );
    expect(new Set(imported)).toEqual(new Set(Object.keys({ ...MANIFEST.dependencies, ...MANIFEST.peerDependencies })));
  });

  it.each(['package-lock.json', 'test/interop/clients/node/package-lock.json'])('%s names no registry', (file) => {
    const { packages } = JSON.parse(readFileSync(file, 'utf8'));
    expect(Object.values<{ resolved?: string }>(packages).flatMap(({ resolved }) => resolved ?? [])).toEqual([]);
  });
});
