import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import type { Client } from '../support/http.ts';
import { record, register, subjectPath } from '../support/schemas.ts';
import { serve } from '../support/server.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';

export const EVENTUALLY = { timeout: 30_000, interval: 25 };

export async function succeed(call: ReturnType<Client['get']>) {
  const { status, text, body } = await call;
  if (status >= 300) throw new Error(`Refused with ${status}: ${text}`);
  return body;
}

/** An exporter named `link` that makes an exact copy, unless `fields` say otherwise. */
export function createExporter(source: Client, url: string, { config = {}, ...fields }: Record<string, unknown> = {}) {
  const defaults = { name: 'link', contextType: 'NONE', subjects: [':*:'] };
  return succeed(
    source.post('/exporters', { ...defaults, ...fields, config: { 'schema.registry.url': url, ...config! } }),
  );
}

export const statusOf = (source: Client, name = 'link') => succeed(source.get(`/exporters/${name}/status`));

export async function command(source: Client, ...verbs: string[]) {
  for (const verb of verbs) await succeed(source.put(`/exporters/link/${verb}`));
}

export async function settledStatus(source: TestWeir, name = 'link') {
  await source.settle();
  return statusOf(source, name);
}

export const add = (weir: Client, subject: string, ...fields: string[]) =>
  register(weir, subject, record('R', ...fields));

/** Registers the type `name`, with a field of each type that it refers to. */
export function addReferrer(weir: Client, subject: string, name: string, ...targets: [string, string, number][]) {
  const references = targets.map(([type, target, version]) => ({ name: type, subject: target, version }));
  const fields = references.map(({ name: type }) => ({ name: `a${type}`, type }));
  return register(weir, subject, record(name, ...fields), { references });
}

export async function remove(weir: Client, subject: string, { version = 0, permanent = false } = {}) {
  const path = `${subjectPath(subject)}${version ? `/versions/${version}` : ''}`;
  await succeed(weir.delete(path));
  if (permanent) await succeed(weir.delete(`${path}?permanent=true`));
}

/** Every version, whole but for its time. */
export async function versionsIn(weir: Client) {
  const versions = await succeed(weir.get('/schemas?subjectPrefix=:*:&deleted=true'));
  return (versions as Record<string, unknown>[]).map(({ ts: _ts, ...version }) => version);
}

/** Such as `orders v1 #4 deleted`. */
export async function listed(weir: Client) {
  const versions = (await versionsIn(weir)) as { subject: string; version: number; id: number; deleted: boolean }[];
  return versions.map(
    ({ subject, version, id, deleted }) => `${subject} v${version} #${id}${deleted ? ' deleted' : ''}`,
  );
}

export async function expectMirrored(source: TestWeir, destination: Client) {
  expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING', trace: '' });
  expect(await versionsIn(destination)).toEqual(await versionsIn(source));
}

export type Fault = { status: number; headers?: Record<string, string>; body?: string } | 'drop' | 'lose reply' | void;

/** Stands before a registry, noting each request as `METHOD /path`. `fault` may delay one or answer in its place. */
export async function proxyTo(registry: Client, tls?: Parameters<typeof serve>[1]) {
  const proxy = {
    requests: [] as string[],
    fault: undefined as ((request: string) => Fault | Promise<Fault>) | undefined,
    writes: () => proxy.requests.filter((request) => /^(PUT|DELETE|POST .*\/versions$)/.test(request)),
  };
  const { url } = await serve((request, response) => {
    const { method = '', url: path = '', headers } = request;
    const relay = async () => {
      const rawBody = (await text(request)) || undefined;
      proxy.requests.push(`${method} ${decodeURIComponent(path)}`);
      const fault = await proxy.fault?.(`${method} ${decodeURIComponent(path)}`);
      if (fault === 'drop') return response.destroy();
      if (typeof fault === 'object') return response.writeHead(fault.status, fault.headers).end(fault.body);
      const answer = await registry.send({
        method,
        path,
        rawBody,
        headers: { authorization: headers.authorization ?? null },
      });
      return fault === 'lose reply' ? response.destroy() : response.writeHead(answer.status).end(answer.text);
    };
    relay().catch(() => response.destroy());
  }, tls);
  return Object.assign(proxy, { url });
}

export async function startPair() {
  const [source, destination] = [await startWeir(), await startWeir()];
  return { source, destination, proxy: await proxyTo(destination) };
}
