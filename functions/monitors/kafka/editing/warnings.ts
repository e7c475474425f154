import { findSupplyWarnings } from '../../../kafka/index.ts';
import { Evaluator, QueryLimitError } from '../../../metrics/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { DAY_MS } from '../../../platform/time.ts';
import { componentIdOf, selects, seriesNameOf, type Target } from '../model.ts';

const MANY_TOPICS = 5;

export interface Advice {
  /** The names of the components that have had data of the metric since yesterday. */
  readonly matches: readonly string[];
  readonly warnings: readonly string[];
}

/** Why Weir will not collect the metric from the target's clusters. It can still be pushed. */
export function supplyWarningsOn(runtime: Runtime, target: Target): Promise<string[]> {
  return findSupplyWarnings(runtime, seriesNameOf(target, {}), target.clusters);
}

/** What whoever writes a trigger should know. Nothing here is a reason to refuse it. */
export async function adviceOn(runtime: Runtime, target: Target): Promise<Advice> {
  const [supply, { matches, warnings }] = await Promise.all([
    supplyWarningsOn(runtime, target),
    adviceFromSeries(runtime, target),
  ]);
  return { matches, warnings: [...supply, ...warnings] };
}

async function adviceFromSeries(runtime: Runtime, target: Target): Promise<Advice> {
  const range = { start: runtime.now() - DAY_MS, end: runtime.now() };
  try {
    const series = await new Evaluator(runtime).listSeries(seriesNameOf(target, {}), range);
    const selected = series.filter(({ tags }) => selects(target, tags));
    const matches = [...new Set(selected.map(({ tags }) => componentIdOf(target.component, tags)))];
    return { matches, warnings: warningsOn(target, matches) };
  } catch (error) {
    if (!(error instanceof QueryLimitError)) throw error;
    return { matches: [], warnings: ['The metric has too many series to list those that match.'] };
  }
}

function warningsOn({ component, metric }: Target, matches: readonly string[]): string[] {
  if (matches.length === 0) return [`Nothing that the trigger watches has had ${metric} data since yesterday.`];
  if (component !== 'topic' || matches.length <= MANY_TOPICS) return [];
  return [`${matches.length} topics match, and each fires separately. Consider a narrower selector.`];
}
