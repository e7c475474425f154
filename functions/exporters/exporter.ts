/** An exporter as it is stored. */

export const CONTEXT_TYPES = ['AUTO', 'CUSTOM', 'NONE', 'DEFAULT'] as const;

/** What is exported, and under which names. */
export interface Definition {
  readonly subjects: readonly string[];
  readonly contextType: (typeof CONTEXT_TYPES)[number];
  readonly context?: string;
  readonly subjectRenameFormat?: string;
}

export interface Progress {
  /** The last change dealt with. */
  readonly offset: number;
  /** When that change was made, which tells it from one that took its number after a restore of the log. */
  readonly changedAt?: string;
  /** When the exporter last moved on. */
  readonly ts: number;
  /** Where the export of the current state stands: before it, at the last version done, or past it. */
  readonly scan: 'due' | { readonly subject: string; readonly version: number } | 'done';
  /** Why it is retrying, or why it paused itself. Otherwise empty. */
  readonly trace: string;
  /** Since when it has been retrying. */
  readonly failingSince: number | null;
}

export interface Exporter extends Progress {
  /** Tells it from an earlier exporter of the same name. */
  readonly id: string;
  readonly name: string;
  readonly definition: Definition;
  /** As answers show it, in JSON. The vault has the whole of a config that has credentials. */
  readonly shownConfig: string;
  /** This registry's name for AUTO, without the dot. */
  readonly autoContext: string;
  /** Those of the key that created it. It exports nothing outside the prefix. */
  readonly keyId: string;
  readonly subjectPrefix?: string;

  readonly paused: boolean;
  /** New at every command, so that a worker that started before it can store nothing more. */
  readonly revision: string;
  /** The invocation that last held the lease, and a token that it keeps changing until it lets go. */
  readonly worker?: string;
  readonly heartbeat?: string;
}

export type State = 'STARTING' | 'RUNNING' | 'PAUSED';

export const NO_PROGRESS: Progress = { offset: 0, changedAt: '', ts: 0, scan: 'due', trace: '', failingSince: null };

export function stateOf({ paused, scan }: Exporter): State {
  if (paused) return 'PAUSED';
  return scan === 'done' ? 'RUNNING' : 'STARTING';
}

/** A key with a prefix sees only the exporters that are confined to that prefix. */
export function isVisibleTo({ subjectPrefix = '' }: { subjectPrefix?: string }, exporter: Exporter): boolean {
  return (exporter.subjectPrefix ?? '').startsWith(subjectPrefix);
}
