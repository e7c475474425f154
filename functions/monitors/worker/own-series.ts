/** Weir's own series. Other features keep running totals, and the minute tick turns them into points. */
import { countFailures } from '../../delivery/index.ts';
import { readExporterLags } from '../../exporters/index.ts';
import { type Series, type Tags, writeSeries } from '../../metrics/index.ts';
import { type Key, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import { ChangeFeed, readRefusalCount } from '../../registry/index.ts';

/** Zeros follow a count for this long, so that an alert on it can clear. An idle Weir then writes nothing. */
const ZEROS_FOR_MS = 15 * MINUTE_MS;
const SAMPLE_KEY: Key = { pk: 'own-series', sk: 'sample' };

const COUNTERS = {
  refused_registrations: 'weir.registry',
  schema_changes: 'weir.registry',
  failed_deliveries: 'weir.delivery',
  failed_attempts: 'weir.delivery',
} as const;
type Counter = keyof typeof COUNTERS;

interface Sample {
  readonly minute: number;
  /** Each total, and the minute in which it last rose. */
  readonly counters: Partial<Record<Counter, { readonly total: number; readonly roseAt: number }>>;
}

export async function writeOwnSeries(runtime: Runtime): Promise<void> {
  const minute = runtime.now() - (runtime.now() % MINUTE_MS);
  const at = (scope: string, metric: string, value: number, tags: Tags = {}): Series => {
    return { scope, metric, tags, points: [{ time: minute, value }] };
  };
  const table = new Table(runtime, 'monitors');
  const [last, totals, exporters] = await Promise.all([
    table.get<Sample>(SAMPLE_KEY),
    readTotals(runtime),
    readExporterLags(runtime),
  ]);
  const series = exporters.flatMap(({ name: exporter, lag, lagMs, trace }) => [
    at('weir.exporter', 'lag', lag, { exporter }),
    at('weir.exporter', 'lag_ms', lagMs, { exporter }),
    at('weir.exporter', 'errors', trace ? 1 : 0, { exporter }),
  ]);

  const counters = { ...last?.counters };
  // A second tick in one minute would overwrite that minute's counts. What is new waits for the next.
  for (const name of last?.minute === minute ? [] : (Object.keys(COUNTERS) as Counter[])) {
    const { total = 0, roseAt = -Infinity } = counters[name] ?? {};
    if (totals[name] !== total) counters[name] = { total: totals[name], roseAt: minute };
    if (totals[name] > total || minute - roseAt <= ZEROS_FOR_MS) {
      series.push(at(COUNTERS[name], name, Math.max(0, totals[name] - total)));
    }
  }
  await writeSeries(runtime, series);
  if (Object.values(counters).some(({ roseAt }) => roseAt === minute))
    await table.put({ ...SAMPLE_KEY, minute, counters });
}

async function readTotals(runtime: Runtime): Promise<Record<Counter, number>> {
  const [refused, [latest], { failed, failedAttempts }] = await Promise.all([
    readRefusalCount(runtime),
    new ChangeFeed(runtime).before(Number.MAX_SAFE_INTEGER, 1),
    countFailures(runtime),
  ]);
  return {
    refused_registrations: refused,
    schema_changes: latest?.sequence ?? 0,
    failed_deliveries: failed,
    failed_attempts: failedAttempts,
  };
}
