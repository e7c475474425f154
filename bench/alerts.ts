/** Times one minute's evaluation of many alerts, each on a series of its own. */
import { AlertStore } from '../functions/monitors/argus/alert-store.ts';
import { newProgress, ProgressStore } from '../functions/monitors/argus/progress-store.ts';
import { inChunks } from '../functions/platform/async.ts';
import { transact } from '../functions/platform/dynamodb/index.ts';
import { tableVariable } from '../functions/platform/resources.ts';
import type { Runtime } from '../functions/platform/runtime.ts';
import { isoTime, MINUTE_MS } from '../functions/platform/time.ts';
import { tableNameOf } from '../local/addresses.ts';
import { clientConfigFor } from '../local/aws/client-config.ts';
import { openDataFolder } from '../local/data/folder.ts';
import { millisecondsFor, type Report, rounded, type Row, table } from './support/report.ts';
import { inScratchFolder, type WeirProcess, withWeir } from './support/weir-process.ts';

const SIZES = [1000, 10_000];
const START = Date.parse('2027-01-04T09:00:00Z');
/** One series in this many is over the threshold. */
const FIRING_EVERY = 100;
const SERIES_PER_PUSH = 2500;
const ALERTS_PER_TRANSACTION = 25;
/** An alert, its trigger and its notification. */
const IDS_PER_ALERT = 3;

const expressionFor = (host: number): string => `-5m:shop:cpu{host=h${host}}:max`;

export async function measureAlerts(): Promise<Report> {
  const rows: Row[] = [];
  for (const size of SIZES) {
    const hosts = Array.from({ length: size }, (_, host) => host);
    const row = await inScratchFolder(async (dataFolder) => {
      const options = { args: ['--clock', isoTime(START)], dataFolder };
      const first = await withWeir(options, createAlert);
      const copies = await inTables(dataFolder, (runtime) => copyAlert(runtime, first, hosts.slice(1)));
      return withWeir(options, (weir) => pushPoints(weir, hosts).then(() => measure(weir, [first, ...copies])));
    });
    rows.push(row);
  }
  const late = rows.filter((row) => Number(row.Seconds) > MINUTE_MS / 1000);
  return { text: table(rows), missed: late.map((row) => `${row.Alerts} alerts within their minute`) };
}

async function createAlert(weir: WeirProcess): Promise<number> {
  const alert = { name: 'h0', expression: expressionFor(0), cronEntry: '* * * * *', enabled: true };
  const { id } = await weir.call<{ id: number }>('/alerts', alert);
  const trigger = { name: 'high', type: 'GREATER_THAN', threshold: 90 };
  const triggersIds = (await weir.call<{ id: number }[]>(`/alerts/${id}/triggers`, trigger)).map((each) => each.id);
  const notification = { name: 'ops', notifierName: 'email', subscriptions: ['ops@example.com'], triggersIds };
  await weir.call(`/alerts/${id}/notifications`, notification);
  return id;
}

async function inTables<Result>(dataFolder: string, work: (runtime: Runtime) => Promise<Result>): Promise<Result> {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const { dynamo, clock } = await openDataFolder({ dataFolder, frozenAt: START });
  const aws = clientConfigFor(({ operation, input }) => dynamo.call(operation, input));
  const env = { [tableVariable('monitors')]: tableNameOf('monitors') };
  const runtime = { env, aws, now: clock.now, elapsed: () => performance.now(), writeLog: console.error };
  return work(runtime).finally(() => dynamo.close());
}

/** Straight into the table: three requests for each alert would take minutes. */
async function copyAlert(runtime: Runtime, originalId: number, hosts: readonly number[]): Promise<number[]> {
  const [alerts, progress] = [new AlertStore(runtime), new ProgressStore(runtime)];
  const [original, standing] = [await alerts.get(originalId), await progress.get(originalId)];
  if (!original || !standing) throw new Error('The first alert was not stored');
  const firstId = await alerts.reserveIds(hosts.length * IDS_PER_ALERT);

  const copies = hosts.map((host, i) => {
    const id = firstId + i * IDS_PER_ALERT;
    const triggers = original.triggers.map((each) => ({ ...each, id: id + 1 }));
    const notifications = original.notifications.map((each) => ({ ...each, id: id + 2, triggersIds: [id + 1] }));
    return { ...original, id, name: `h${host}`, expression: expressionFor(host), triggers, notifications };
  });
  for (const chunk of inChunks(copies, ALERTS_PER_TRANSACTION)) {
    const writes = chunk.flatMap((copy) => [
      ...alerts.toReplace(copy.id, undefined, copy),
      ...progress.toAdvance(newProgress(copy.id), standing).writes,
    ]);
    await transact(runtime, writes);
  }
  return copies.map(({ id }) => id);
}

async function pushPoints(weir: WeirProcess, hosts: readonly number[]): Promise<void> {
  for (const minute of [-3, -2, -1, 0, 1]) {
    const series = hosts.map((host) => {
      const datapoints = { [START + minute * MINUTE_MS]: host % FIRING_EVERY === 0 ? 99 : host % 50 };
      return { scope: 'shop', metric: 'cpu', tags: { host: `h${host}` }, datapoints };
    });
    for (const batch of inChunks(series, SERIES_PER_PUSH)) await weir.call('/collection/metrics', batch);
  }
  await weir.advance('0s');
}

async function measure(weir: WeirProcess, ids: readonly number[]): Promise<Row> {
  const before = weir.usage();
  let ms = 0;
  const {
    readUnits = 0,
    writeUnits = 0,
    ...calls
  } = await weir.spentOn(async () => {
    ms = await millisecondsFor(() => weir.advance('1m'));
  });
  const { cpuSeconds } = weir.usage();
  await requireEvaluated(weir, ids);
  return {
    Alerts: ids.length,
    Seconds: rounded(ms / 1000, 1),
    'CPU seconds': rounded(cpuSeconds - before.cpuSeconds, 1),
    'AWS calls': Object.values(calls).reduce((sum, count) => sum + count, 0),
    'Read units': rounded(readUnits),
    'Write units': rounded(writeUnits),
  };
}

async function requireEvaluated(weir: WeirProcess, ids: readonly number[]): Promise<void> {
  const mail = await weir.call<unknown[]>('/_local/mail');
  if (mail.length !== Math.ceil(ids.length / FIRING_EVERY)) throw new Error(`${mail.length} mails were sent`);
  for (const id of ids.filter((_, i) => i % 97 === 1)) {
    const history = await weir.call<unknown[]>(`/history/job/${id}?limit=2&status=SUCCESS`);
    if (history.length !== 1) throw new Error(`Alert ${id} has ${history.length} evaluations`);
  }
}
