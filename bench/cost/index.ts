/** Computes a monthly AWS bill: it runs each kind of work, counts what AWS would meter, and scales that to a month. */
import { register } from 'node:module';
import { App } from 'aws-cdk-lib';
import { Weir } from '../../lib/index.ts';
import { measureDigest } from './digest-work.ts';
import { measureIdleMinute } from './metered-weir.ts';
import { measureFiring, measureMonitoring, type Monitoring } from './monitoring-work.ts';
import { dollarsFor } from './prices.ts';
import { measureRegistry } from './registry-work.ts';
import { alternativesTable, type Bill, billTable, breakEven, unitTable } from './report.ts';
import { standingUsageOf } from './standing.ts';
import { MONTHS_RUN } from './storage.ts';
import { MINUTES_PER_MONTH, times, total, type Usage } from './usage.ts';
import { type Report, table } from '../support/report.ts';
import { inScratchFolder } from '../support/weir-process.ts';

const MAX_IDLE_DOLLARS = 5;
const DAYS_PER_MONTH = MINUTES_PER_MONTH / (24 * 60);

/** The counts are a month's. */
interface Workload extends Monitoring {
  readonly name: string;
  readonly reads: number;
  readonly versions: number;
  readonly firings: number;
  readonly digests: number;
}

const WORKLOADS: readonly Workload[] = [
  {
    name: 'Small',
    reads: 1_000_000,
    versions: 20,
    firings: 100,
    digests: 200,
    clusters: 1,
    seriesPerCluster: 500,
    triggersPerCluster: 10,
    series: 200,
    alerts: 20,
  },
  {
    name: 'Large',
    reads: 50_000_000,
    versions: 1000,
    firings: 3000,
    digests: 40_000,
    clusters: 5,
    seriesPerCluster: 1000,
    triggersPerCluster: 20,
    series: 2000,
    alerts: 500,
  },
];

const WORKLOAD_LABELS: Readonly<Record<Exclude<keyof Workload, 'name'>, string>> = {
  reads: 'Registry reads a month',
  versions: 'New schema versions a month',
  clusters: 'Kafka clusters',
  seriesPerCluster: 'Series collected from each, every minute',
  triggersPerCluster: 'Triggers on each',
  series: 'Other series, pushed every minute',
  alerts: 'Metric alerts, evaluated every minute',
  firings: 'Firings a month, with a mail each',
  digests: 'Digests a month',
};

export async function computeBills(): Promise<Report> {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  register('./load-templates.ts', import.meta.url);
  const idleMinute = await measureIdleMinute();
  const idle = total(await standingUsage(), times(MINUTES_PER_MONTH, idleMinute));
  const { read, version } = await measureRegistry(idleMinute);
  const digest = await measureDigest();
  const firing = await measureFiring();

  const bills: Bill[] = [{ name: 'Idle', month: idle, registryAlone: idle, schemasStored: 0 }];
  const units: Record<string, Usage> = {
    'A month with nothing to do': idle,
    'A million registry reads': times(1e6, read),
    'A thousand new versions': times(1000, version),
    'A thousand firings': times(1000, firing),
    'A thousand digests': times(1000, digest),
  };
  for (const load of WORKLOADS) {
    const { minute, day } = await measureMonitoring(load, idleMinute);
    const monitoring = total(times(MINUTES_PER_MONTH, minute), times(DAYS_PER_MONTH, day), times(load.firings, firing));
    const registryAlone = total(idle, times(load.reads, read), times(load.versions, version));
    const month = total(registryAlone, monitoring, times(load.digests, digest));
    bills.push({ name: load.name, month, registryAlone, schemasStored: load.versions * MONTHS_RUN });
    units[`A month of the ${load.name.toLowerCase()} deployment's monitoring`] = monitoring;
  }
  const tables = [workloadTable(), billTable(bills), unitTable(units), alternativesTable(bills)];
  const missed = dollarsFor(idle) < MAX_IDLE_DOLLARS ? [] : ['the idle bill'];
  return { text: [...tables, breakEven(idle, read)].join('\n\n'), missed };
}

function standingUsage(): Promise<Usage> {
  return inScratchFolder(async (outdir) => {
    const app = new App({ outdir, stackTraces: false });
    new Weir(app, 'Weir');
    return standingUsageOf(app.synth().stacks);
  });
}

function workloadTable(): string {
  const counts = Object.entries(WORKLOAD_LABELS) as [keyof typeof WORKLOAD_LABELS, string][];
  return table(
    counts.map(([count, label]) => ({
      Workload: label,
      ...Object.fromEntries(WORKLOADS.map((load) => [load.name, load[count]])),
    })),
  );
}
