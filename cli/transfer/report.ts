import { count } from './names.ts';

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
