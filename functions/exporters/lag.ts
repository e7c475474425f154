import type { Caller } from '../platform/caller.ts';
import type { HealthCheck } from '../platform/health.ts';
import type { Runtime } from '../platform/runtime.ts';
import { MINUTE_MS } from '../platform/time.ts';
import { ChangeFeed } from '../registry/index.ts';
import { isVisibleTo, type State, stateOf } from './exporter.ts';
import { ExporterStore } from './store.ts';

const TOLERATED_LAG_MS = 5 * MINUTE_MS;

export interface ExporterLag {
  readonly name: string;
  readonly state: State;
  /** Changes of the registry not yet dealt with, selected or not. A start's own backlog is not counted. */
  readonly lag: number;
  /** The age of the oldest of them. */
  readonly lagMs: number;
  /** Why it is retrying, or why it paused itself. Otherwise empty. It may name subjects. */
  readonly trace: string;
}

/**
 * Needs `Query` on the tables `exporters` and `schemas`. It costs one read when there is no exporter, and otherwise
 * two, and one more for each that is behind.
 */
export async function readExporterLags(
  runtime: Runtime,
  caller: Pick<Caller, 'subjectPrefix'> = {},
): Promise<ExporterLag[]> {
  const exporters = (await new ExporterStore(runtime).list()).filter((exporter) => isVisibleTo(caller, exporter));
  if (exporters.length === 0) return [];
  const feed = new ChangeFeed(runtime);
  const head = await feed.head();

  return Promise.all(
    exporters.map(async (exporter) => {
      const { name, offset, scan, trace } = exporter;
      const lag = scan === 'due' ? 0 : Math.max(0, head - offset);
      const [oldest] = lag > 0 ? await feed.after(offset, 1) : [];
      const lagMs = oldest ? Math.max(0, runtime.now() - Date.parse(oldest.time)) : 0;
      return { name, state: stateOf(exporter), lag, lagMs, trace };
    }),
  );
}

function problemOf({ state, trace, lagMs }: ExporterLag): string | undefined {
  if (state === 'PAUSED') return trace ? 'paused by a refusal' : undefined;
  if (trace) return 'retrying after a failure';
  return lagMs > TOLERATED_LAG_MS ? `over ${TOLERATED_LAG_MS / MINUTE_MS} minutes behind` : undefined;
}

export const checkExporters: HealthCheck = async (runtime) => {
  const problems = (await readExporterLags(runtime)).flatMap((exporter) => problemOf(exporter) ?? []);
  return [...new Set(problems)].map((problem) => {
    const count = problems.filter((each) => each === problem).length;
    return `${count} ${count === 1 ? 'exporter is' : 'exporters are'} ${problem}. See GET /exporters/{name}/status.`;
  });
};
