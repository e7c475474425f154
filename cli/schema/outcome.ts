import type { Verdict } from './judge.ts';

/** What an action has to say, to people and to programs. */
export interface Outcome {
  readonly lines: readonly string[];
  readonly json: unknown;
  readonly incompatible?: boolean;
}

export function describeFindings(findings: Verdict['findings']): string[] {
  return findings.flatMap(({ errorType, path, change, fix }) => [
    `  - ${change} (${errorType ? `${errorType} ` : ''}at ${path})`,
    ...(fix === undefined ? [] : [`    Fix: ${fix}`]),
  ]);
}
