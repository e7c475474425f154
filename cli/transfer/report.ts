import { describe } from './model/inventory.ts';
import { count } from './model/names.ts';
import { type Plan, summarize } from './plan/index.ts';

const CLASHES_SHOWN = 20;

/** The outcome of a comparison or an audit. */
export interface Report {
  readonly findings: readonly string[];
  /** Worth knowing, but no fault. */
  readonly notes: readonly string[];
  /** How many were checked. */
  readonly versions: number;
}

/** Gives the exit code. */
export function printReport({ findings, notes, versions }: Report, noun: 'difference' | 'fault'): number {
  for (const finding of findings) console.log(finding);
  for (const note of notes) console.log(`Note: ${note}.`);
  const outcome = findings.length > 0 ? count(findings.length, noun) : `no ${noun}s`;
  console.log(`Checked ${count(versions, 'version')}: ${outcome}.`);
  return findings.length > 0 ? 1 : 0;
}

export function requireNoClashes({ clashes }: Plan): void {
  if (clashes.length === 0) return;
  const more = clashes.length > CLASHES_SHOWN ? [`and ${clashes.length - CLASHES_SHOWN} more`] : [];
  const lines = [...clashes.slice(0, CLASHES_SHOWN), ...more].map((line) => `  ${line}`);
  const advice = "Nothing was written. Use an empty destination, or delete the destination's versions for good.";
  throw new Error(['the destination clashes with the source:', ...lines, advice].join('\n'));
}

export function printPlan(plan: Plan, { dryRun }: { dryRun: boolean }): void {
  const lines = summarize(plan).map((line) => `  ${line}`);
  if (lines.length === 0) console.log('Nothing to change.');
  else console.log([dryRun ? 'Without --dry-run, this would:' : 'This will:', ...lines].join('\n'));
  for (const version of plan.removals) console.log(`To delete for good: ${describe(version)}`);
  for (const version of plan.broken) console.log(`Left out: ${describe(version)}, whose references do not resolve`);
}
