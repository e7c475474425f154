import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { runBackup } from '../../../cli/transfer/commands/backup.ts';
import { runMigrate } from '../../../cli/transfer/commands/migrate.ts';
import { runRestore } from '../../../cli/transfer/commands/restore.ts';
import { runVerify } from '../../../cli/transfer/commands/verify.ts';
import type { Client } from '../../support/http.ts';
import { runCommand } from '../../support/process.ts';
import { record, register, subjectPath } from '../../support/schemas.ts';
import { serve } from '../../support/server.ts';
import { scratchFolder, startWeir } from '../../support/weir.ts';

interface Registry {
  url: string;
}

export const verify = (from: Registry, to: Registry, ...args: string[]) =>
  runCommand('verify', runVerify, ['--from', from.url, '--to', to.url, ...args]);
export const migrate = (from: Registry, to: Registry, ...args: string[]) =>
  runCommand('migrate', runMigrate, ['--from', from.url, '--to', to.url, ...args]);
export const audit = ({ url }: Registry) => runCommand('verify', runVerify, ['--url', url]);
export const restore = (file: string, { url }: Registry, ...args: string[]) =>
  runCommand('restore', runRestore, [file, '--url', url, ...args]);

export async function backup({ url }: Registry, file = join(scratchFolder(), 'backup.jsonl'), ...args: string[]) {
  return { file, ...(await runCommand('backup', runBackup, ['--url', url, '--out', file, ...args])) };
}

export const pair = () => Promise.all([startWeir(), startWeir()]);
export const linesOf = ({ stdout }: { stdout: string }) => stdout.trimEnd().split('\n');

export function expectSuccess({ code, stdout, stderr }: { code: number | null; stdout: string; stderr: string }) {
  expect(code, stdout + stderr).toBe(0);
}

/** Sends a request that must succeed, and gives its answer. */
export async function ok(registry: Client, method: string, path: string, body?: unknown) {
  const answer = await registry.send({ method, path, body });
  expect(answer.status, `${method} ${path}: ${answer.text}`).toBeLessThan(300);
  return answer.body;
}

export const setMode = (registry: Client, scope: string, mode: string) =>
  ok(registry, 'PUT', `/mode/${encodeURIComponent(scope)}?force=true`, { mode });

export async function purge(registry: Client, path: string) {
  await ok(registry, 'DELETE', path);
  await ok(registry, 'DELETE', `${path}?permanent=true`);
}

export const headOf = async (weir: Client) => (await ok(weir, 'GET', '/weir/v1/maintenance/head')).sequence as number;

export async function everySchema(registry: Client, { withTimes = true } = {}) {
  const all: object[] = await ok(registry, 'GET', '/schemas?subjectPrefix=:*:&deleted=true');
  return withTimes ? all : all.map((version) => ({ ...version, ts: undefined }));
}

/** The body that registers a record with one field, whose type is in the referenced version. */
export const using = (name: string, type: string, subject: string, version = 1) =>
  [record(name, { name: 'it', type }), { references: [{ name: type, subject, version }] }] as const;

/** Something of everything that a move or a backup could lose. */
export async function fill(weir: Client) {
  await register(weir, 'money', record('Money'));
  await register(weir, 'money', record('Money', 'currency'));
  await register(weir, 'a-order', ...using('Order', 'Money', 'money'));
  await register(weir, 'acme/money.proto', 'syntax = "proto3"; message Money { int64 cents = 1; }', {
    schemaType: 'PROTOBUF',
  });
  await register(weir, 'é b+c%', '{"type":"object"}', {
    schemaType: 'JSON',
    metadata: JSON.parse('{"properties":{"__proto__":"x","owner":"pay"},"tags":{"a":[]},"sensitive":["owner"]}'),
    ruleSet: { domainRules: [{ name: 'check', type: 'CEL', kind: 'CONDITION', expr: 'true' }] },
  });
  await register(weir, ':.us:money', record('Dollar'));
  await register(weir, ':.eu:order', ...using('Order', 'Dollar', ':.us:money'));
  await register(weir, ':.eu:money', record('Euro'));

  await register(weir, 'retired', '"string"');
  await ok(weir, 'DELETE', '/subjects/retired');
  await register(weir, 'hidden', '"bytes"');
  await ok(weir, 'PUT', '/config/hidden', { alias: 'money' });
  await ok(weir, 'PUT', '/config/nickname', { alias: 'a-order' });

  await setMode(weir, ':.:', 'IMPORT');
  await register(weir, 'twins', record('Twin'), { id: 20, version: 5 });
  await register(weir, 'twins', record('Twin'), { id: 20, version: 2 });
  await ok(weir, 'DELETE', '/subjects/twins/versions/2');
  await register(weir, 'base', record('Base'), { id: 21 });
  await ok(weir, 'DELETE', '/subjects/base');
  const [schema, references] = using('OnDeleted', 'Base', 'base');
  await register(weir, 'above', schema, { ...references, id: 22 });
  await register(weir, 'bad-default', record('Old', { name: 'n', type: 'int', default: 'none' }), { id: 23 });
  await register(weir, 'gone', '"long"', { id: 40 });
  await purge(weir, '/subjects/gone');
  await ok(weir, 'DELETE', '/mode');

  await register(weir, ':.empty:x', '"int"');
  await purge(weir, subjectPath(':.empty:x'));
  await ok(weir, 'PUT', '/config/:.__GLOBAL:', { compatibility: 'FULL' });
  await ok(weir, 'PUT', '/config', { compatibility: 'BACKWARD' });
  await ok(weir, 'PUT', '/config/:.eu:', { normalize: true, defaultMetadata: { properties: { region: 'eu' } } });
  await ok(weir, 'PUT', '/config/money', { compatibility: 'NONE' });
  await setMode(weir, 'money', 'READONLY');
  await setMode(weir, ':.us:', 'READONLY');
}

interface Request {
  method: string;
  path: string;
  body: string;
}
type Reply = { status: number; text: string };
type Hook = (request: Request, forward: () => Promise<Reply>) => Reply | Promise<Reply>;

export const refusal = (status: number, code = status) => ({
  status,
  text: JSON.stringify({ error_code: code, message: 'Refused by the test.' }),
});

/** A server in front of a Weir, whose `hook` decides the fate of each request. */
export async function inFrontOf(weir: Client, hook: Hook = (_request, forward) => forward()) {
  const front = { url: '', requests: [] as Request[], hook };
  const { url } = await serve((incoming, response) => {
    void text(incoming).then(async (body) => {
      const request = { method: incoming.method!, path: incoming.url!, body };
      front.requests.push(request);
      const forward = () => weir.send({ ...request, rawBody: request.body || undefined, body: undefined });
      const reply = await front.hook(request, forward);
      response.writeHead(reply.status).end(reply.text);
    });
  });
  return Object.assign(front, { url });
}

/** Makes a Weir pass for any other registry. */
export const protocolOnly: Hook = ({ path }, forward) => (path.startsWith('/weir/') ? refusal(404) : forward());

/** Carries out `count` writes, and from the last of them on answers as if the key had been revoked. */
export function cutAfter(count: number, hook: Hook = (_request, forward) => forward()): Hook {
  let writes = 0;
  return async (request, forward) => {
    if (writes === count) return refusal(401);
    const reply = await hook(request, forward);
    const isWrite = request.method !== 'GET' && !request.path.endsWith('/contents');
    return isWrite && (writes += 1) === count ? refusal(401) : reply;
  };
}
