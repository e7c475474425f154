/** The registry's throughput, as a share of what a bare Node server does on the same machine. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Report, rounded, type Row, table } from '../support/report.ts';
import { withWeir } from '../support/weir-process.ts';
import { type LoadRequest, type LoadResult, runWrk } from './wrk.ts';

const SUBJECTS = Array.from({ length: 1000 }, (_, index) => index + 1);
const FIELDS = Array.from({ length: 20 }, (_, index) => ({ name: `field${index}`, type: 'string' }));
const OPTIONAL_FIELD = { name: 'extra', type: 'long', default: 0 };
const MAX_IDLE_MB = 200;
const MAX_LOADED_MB = 300;

interface Workload {
  readonly name: string;
  /** Shares of bare Node. Confluent's is the better of two runs of its server, version 8.3.1. */
  readonly target?: number;
  readonly confluent?: number;
  /** `phase` tells one run of the workload from another. */
  requests(phase: string): LoadRequest[];
}

function bodyFor(name: string | number, ...more: object[]): object {
  return { schema: JSON.stringify({ type: 'record', name: `Record${name}`, fields: [...FIELDS, ...more] }) };
}

const forEachSubject = (request: (n: number) => LoadRequest) => (): LoadRequest[] => SUBJECTS.map(request);

const WORKLOADS: readonly Workload[] = [
  { name: 'By ID', target: 0.36, confluent: 0.18, requests: forEachSubject((n) => ({ path: `/schemas/ids/${n}` })) },
  {
    name: 'Latest',
    target: 0.2,
    confluent: 0.2,
    requests: forEachSubject((n) => ({ path: `/subjects/t${n}/versions/latest` })),
  },
  {
    name: 'Lookup',
    target: 0.15,
    confluent: 0.15,
    requests: forEachSubject((n) => ({ path: `/subjects/t${n}`, body: bodyFor(n) })),
  },
  {
    name: 'Compatibility test',
    target: 0.12,
    confluent: 0.12,
    requests: forEachSubject((n) => ({
      path: `/compatibility/subjects/t${n}/versions/latest`,
      body: bodyFor(n, OPTIONAL_FIELD),
    })),
  },
  {
    // The others repeat their requests, so Weir has their answers ready.
    name: 'Compatibility test, all different',
    requests: (phase) =>
      SUBJECTS.map((n) => ({
        path: `/compatibility/subjects/t${n}/versions/latest`,
        body: bodyFor(n, { ...OPTIONAL_FIELD, name: `${phase}{unique}` }),
      })),
  },
  {
    name: 'Register',
    target: 0.0045,
    confluent: 0.003,
    requests: (phase) => [{ path: `/subjects/${phase}{unique}/versions`, body: bodyFor(`${phase}{unique}`) }],
  },
];

/** The median is that of a single connection. */
async function measure(url: string, requests: Workload['requests']): Promise<LoadResult> {
  const warming = await runWrk(url, requests('warming'), { connections: 16, seconds: 20 });
  const busy = await runWrk(url, requests('busy'), { connections: 16, seconds: 10 });
  const alone = await runWrk(url, requests('alone'), { connections: 1, seconds: 5 });
  return { ...busy, medianMs: alone.medianMs, errors: warming.errors + busy.errors + alone.errors };
}

async function measureBareNode(): Promise<LoadResult> {
  const answer = JSON.stringify(bodyFor(1));
  const server = createServer((_request, response) =>
    response.setHeader('content-type', 'application/json').end(answer),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return measure(`http://127.0.0.1:${port}`, () => [{ path: '/' }]).finally(() => server.close());
}

function rowOf(Work: string, { perSecond, p99Ms, medianMs, errors }: LoadResult): Row {
  return {
    Work,
    'A second': rounded(perSecond),
    'p99, ms': rounded(p99Ms, 1),
    'Alone, ms': rounded(medianMs, 2),
    Errors: errors,
  };
}

export async function measureLoad(): Promise<Report> {
  const bare = await measureBareNode();
  return withWeir({}, async (weir) => {
    await weir.call('/subjects');
    await weir.advance('1m');
    const idleMb = weir.usage().residentMb;
    for (const n of SUBJECTS) await weir.call(`/subjects/t${n}/versions`, bodyFor(n));

    const rows: Row[] = [{ ...rowOf('Bare Node', bare), Share: 1, Target: '', Confluent: '' }];
    const missed: string[] = [];
    for (const workload of WORKLOADS) {
      const result = await measure(weir.url, (phase) => workload.requests(phase));
      const share = result.perSecond / bare.perSecond;
      const { name, target, confluent } = workload;
      rows.push({
        ...rowOf(name, result),
        Share: Number(share.toPrecision(2)),
        Target: target ?? '',
        Confluent: confluent ?? '',
      });
      if (share < (target ?? 0) || result.errors > 0) missed.push(`the throughput of ${name}`);
    }

    const { residentMb, peakResidentMb } = weir.usage();
    const memory = [
      { Memory: 'Idle', MB: rounded(idleMb), Target: MAX_IDLE_MB, Confluent: 610 },
      { Memory: 'After the load', MB: rounded(residentMb), Target: MAX_LOADED_MB, Confluent: 850 },
      { Memory: 'At its highest', MB: rounded(peakResidentMb), Target: MAX_LOADED_MB, Confluent: '' },
    ];
    missed.push(...memory.filter((row) => row.MB > row.Target).map((row) => `memory: ${row.Memory}`));
    return { text: `${table(rows)}\n\n${table(memory)}`, missed };
  });
}
