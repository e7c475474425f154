import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { runSmoke } from '../../../cli/smoke/command.ts';
import { type Answer, Client } from '../../support/http.ts';
import { runCommand } from '../../support/process.ts';
import { serve } from '../../support/server.ts';
import { ADMIN_KEY, type TestWeir } from '../../support/weir.ts';

export const KEY = `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`;

export async function smoke(url: string, ...flags: string[]) {
  const result = await runCommand('smoke', runSmoke, ['--url', url, ...flags], { env: { WEIR_KEY: KEY } });
  const linesOf = (verdict: string) =>
    result.stdout.match(new RegExp(`^${verdict} .*(\\n .*)*`, 'gm'))?.map((line) => line.replace(/\s+/g, ' ')) ?? [];
  const [name = ''] = /weir-smoke-\w+/.exec(result.stdout) ?? [];
  return { ...result, name, failed: linesOf('FAIL'), skipped: linesOf('skip') };
}

const LISTS = [
  '/subjects?subjectPrefix=:*:&deleted=true',
  '/schemas?subjectPrefix=:*:&deleted=true',
  '/contexts',
  '/exporters',
  '/alert/list',
  '/alerts/meta',
  '/2.0/alerts/triggers',
  '/2.0/alerts/actions',
  '/2.0/alerts/pause',
  '/weir/v1/keys',
  '/weir/v1/settings',
  '/weir/v1/silences',
  '/weir/v1/firing',
  '/weir/v1/clusters',
  '/weir/v1/health',
  '/weir/v1/encryption',
];

/** All that a run must leave as it found it. Configs and modes are in no list, so they come from the log. */
export async function stateOf(weir: TestWeir) {
  await weir.settle();
  const state: Record<string, unknown> = {};
  for (const route of LISTS) {
    const { status, body } = await weir.get(route);
    expect(status, route).toBe(200);
    state[route] = body;
  }
  const changes: { action: string; subject: string }[] = (await weir.get('/weir/v1/changes?limit=500')).body;
  for (const { action, subject } of changes.filter(({ action }) => action.startsWith('set-'))) {
    const route = `/${action.slice('set-'.length)}/${encodeURIComponent(subject)}`;
    const { status, body } = await weir.get(route);
    if (status === 200) state[route] = body;
  }
  return state;
}

export interface Passing {
  method: string;
  path: string;
  headers: Record<string, string>;
  rawBody?: string;
}
type Reply = Pick<Answer, 'status' | 'text'> & Partial<Pick<Answer, 'headers'>>;
export type Meddler = (
  request: Passing,
  forward: (changes?: Partial<Passing>) => Promise<Reply>,
) => Reply | Promise<Reply>;

/** Gives the URL of a proxy that passes on the caller's own credentials, as `meddle` sees fit. */
export async function proxyTo(weir: TestWeir, meddle: Meddler) {
  const { url } = await serve((incoming, response) => {
    void text(incoming).then(async (body) => {
      const { authorization } = incoming.headers;
      const headers: Passing['headers'] = authorization ? { authorization } : {};
      const request = { method: incoming.method!, path: incoming.url!, headers, rawBody: body || undefined };
      const reply = await meddle(request, (changes) => new Client(weir.url).send({ ...request, ...changes }));
      response.writeHead(reply.status, { 'content-type': reply.headers?.['content-type'] ?? 'text/plain' });
      response.end(reply.text);
    });
  });
  return url;
}
