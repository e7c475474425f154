/** Times a digest run over 10,000 leads. */
import { deepStrictEqual } from 'node:assert';
import { cpSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { inChunks, mapConcurrently } from '../../functions/platform/async.ts';
import { type Breadth, filterOf, type Search, Workload } from './workload.ts';
import { millisecondsFor, type Report, rounded, type Row, table } from '../support/report.ts';
import { inScratchFolder, type WeirProcess, withWeir } from '../support/weir-process.ts';

const MAX_SECONDS = 120;
/** For ten times the alerts. */
const MAX_GROWTH = 12;

const LEADS = 10_000;
const LEADS_PER_REQUEST = 2000;
const LEADS_SHOWN = 3;
const OWNERS = 50;
const RECIPIENTS = 500;
const CALLS_IN_FLIGHT = 16;
/** Every mail is checked. The whole list of lead IDs is checked for one alert in this many. */
const AUDIT_EVERY = 50;
const ADMIN_KEY = 'bench:a-secret-for-benchmarks';
const ARGS = ['--auth', '--clock', '2027-01-04T09:00:00Z'];

interface Alert {
  readonly id: string;
  readonly key: string;
  readonly recipient: string;
  readonly search: Search;
}

export async function measureDigests(): Promise<Report> {
  const [few = {}, many = {}] = await measureStages([1000, 10_000], 'varied');
  const [broad = {}] = await measureStages([10_000], 'broad');
  const grew = (figure: string): boolean => Number(many[figure]) > MAX_GROWTH * Number(few[figure]);
  const missed = [
    ...['Seconds', 'Peak MB', 'Read units'].filter(grew).map((figure) => `the growth of a digest run: ${figure}`),
    ...[many, broad].filter((row) => Number(row.Seconds) > MAX_SECONDS).map((row) => `${row.Keywords} digests in time`),
  ];
  return { text: table([few, many, broad]), missed };
}

/** Adds alerts to a data folder in stages, and runs each stage's digests in a fresh process on a copy of it. */
async function measureStages(sizes: readonly number[], breadth: Breadth): Promise<Row[]> {
  const workload = new Workload(LEADS);
  const alerts: Alert[] = [];
  const rows: Row[] = [];
  await inScratchFolder(async (original) => {
    const keys = await inWeir(original, (weir) => publishAndMakeKeys(weir, workload));
    for (const size of sizes) {
      const searches = Array.from({ length: size - alerts.length }, () => workload.nextSearch(breadth));
      alerts.push(...(await inWeir(original, (weir) => subscribe(weir, original, keys, searches))));
      const row = await inScratchFolder((copy) => {
        cpSync(original, copy, { recursive: true });
        return inWeir(copy, (weir) => measure(weir, copy, workload, alerts));
      });
      rows.push({ Alerts: size, Keywords: breadth, ...row });
    }
  });
  return rows;
}

function inWeir<Result>(dataFolder: string, work: (weir: WeirProcess) => Promise<Result>): Promise<Result> {
  const options = { args: ARGS, dataFolder, env: { WEIR_ADMIN_KEY: ADMIN_KEY } };
  return withWeir(options, (weir) => work(weir.withKey(ADMIN_KEY)));
}

async function publishAndMakeKeys(weir: WeirProcess, { leads }: Workload): Promise<string[]> {
  for (const chunk of inChunks(leads, LEADS_PER_REQUEST)) await weir.call('/leads', chunk);
  const owners = Array.from({ length: OWNERS }, (_, i) => `team-${i}`);
  return mapConcurrently(owners, CALLS_IN_FLIGHT, async (owner) => {
    const { id, secret } = await weir.call<{ id: string; secret: string }>('/weir/v1/keys', { owner, role: 'admin' });
    return `${id}:${secret}`;
  });
}

async function subscribe(weir: WeirProcess, folder: string, keys: string[], searches: Search[]): Promise<Alert[]> {
  const alerts = await mapConcurrently([...searches.entries()], CALLS_IN_FLIGHT, async ([i, search]) => {
    const [key = '', recipient] = [keys[i % OWNERS], `reader-${i % RECIPIENTS}@example.com`];
    const body = { filter: filterOf(search), sources: search.sources, recipient, frequency: 'weekly' };
    const { id } = await weir.withKey(key).call<{ id: string }>('/alert/create', body);
    return { id, key, recipient, search };
  });
  await weir.advance('0s');
  await mapConcurrently(takeMail(folder), CALLS_IN_FLIGHT, (text) =>
    weir.call(/\/auth\/confirm\?token=[\w.-]+/.exec(text)?.[0] ?? '', {}),
  );
  return alerts;
}

async function measure(weir: WeirProcess, folder: string, workload: Workload, alerts: Alert[]): Promise<Row> {
  await weir.advance('0s');
  const before = weir.usage();
  let ms = 0;
  const { readUnits = 0, writeUnits = 0 } = await weir.spentOn(async () => {
    ms = await millisecondsFor(() => weir.call('/alert/trigger?frequency=weekly', {}).then(() => weir.advance('0s')));
  });
  const { cpuSeconds, peakResidentMb } = weir.usage();
  const mail = takeMail(folder);
  return {
    Mails: mail.length,
    Matches: await verify(weir, workload, alerts, mail),
    Seconds: rounded(ms / 1000, 1),
    'CPU seconds': rounded(cpuSeconds - before.cpuSeconds, 1),
    'Peak MB': rounded(peakResidentMb),
    'Read units': rounded(readUnits),
    'Write units': rounded(writeUnits),
  };
}

/** Throws unless each alert with matches got one mail, with their number and the newest of them. Gives their total. */
async function verify(weir: WeirProcess, workload: Workload, alerts: Alert[], mail: string[]): Promise<number> {
  const expected: string[] = [];
  let total = 0;
  for (const [i, { id, key, recipient, search }] of alerts.entries()) {
    const ids = workload.matchesOf(search).map((lead) => lead.id);
    total += ids.length;
    if (ids.length > 0)
      expected.push([recipient, ids.length, filterOf(search), ...ids.slice(-LEADS_SHOWN).reverse()].join());
    if (i % AUDIT_EVERY > 0) continue;
    const { sends } = await weir.withKey(key).call<{ sends: { lead_ids: number[] }[] }>(`/alert/${id}/sends`);
    deepStrictEqual(
      sends.flatMap((send) => send.lead_ids).sort((a, b) => a - b),
      ids,
    );
  }
  deepStrictEqual(mail.map(gistOf).sort(), expected.sort());
  return total;
}

function gistOf(text: string): string {
  const facts = text.matchAll(/^To: (.+)|^(\d+) new leads?|^Keywords: (.+)|^\* .+ (\d+)$/gm);
  return [...facts].map((fact) => fact.slice(1).join('')).join();
}

/** Empties the mailbox, and gives each mail's headers and plain text. `/_local/mail` is too slow for thousands. */
function takeMail(dataFolder: string): string[] {
  const folder = join(dataFolder, 'mail');
  return readdirSync(folder).map((name) => {
    const [text = ''] = readFileSync(join(folder, name), 'utf8').split('Content-Type: text/html', 1);
    rmSync(join(folder, name));
    return text.replaceAll('=\r\n', '').replaceAll('=3D', '=');
  });
}
