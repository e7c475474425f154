/** What a change is made to: Weir's own settings, or a cluster's brokers or topics. */
export interface Target {
  readonly cluster?: string;
  readonly entityType: 'settings' | 'brokers' | 'topics';
  /** A broker's ID or a topic's name. There is none for the settings, or for the cluster-wide default. */
  readonly entityName?: string;
}

export interface Override {
  /** `[hidden]` for a password. */
  readonly value: string;
  /** The password's name in the vault. There is none if Weir was never given the password. */
  readonly secret?: string;
}

/** Null stands for no override. */
export interface Edit {
  readonly name: string;
  readonly before: Override | null;
  readonly after: Override | null;
}

/** A change that has no place in the history yet. */
export interface Draft {
  /** Lets a writer whose answer was lost recognise its own change. */
  readonly nonce: string;
  readonly author: string;
  readonly target: Target;
  readonly edits: readonly Edit[];
  /** The ID of the change that this one undoes. */
  readonly reverts?: number;
}

export interface ConfigChange extends Draft {
  /** From 1, without gaps, across the settings and all clusters. */
  readonly id: number;
  readonly time: number;
}

const LONGEST_VALUE_SHOWN = 100;

export function isSameOverride(a: Override | null, b: Override | null): boolean {
  return a?.value === b?.value && a?.secret === b?.secret;
}

export function describeTarget({ cluster, entityType, entityName }: Target): string {
  if (entityType === 'settings') return "Weir's settings";
  if (entityName === undefined) return `all brokers of ${cluster}`;
  return `${entityType === 'topics' ? 'topic' : 'broker'} ${entityName} of ${cluster}`;
}

/** One line, such as `retention.ms changed from 1000 to 2000`. */
export function describeEdit({ name, before, after }: Edit): string {
  if (before && after) return `${name} changed from ${brief(before)} to ${brief(after)}`;
  if (after) return `${name} set to ${brief(after)}`;
  return `${name} deleted${before ? `, was ${brief(before)}` : ''}`;
}

function brief({ value }: Override): string {
  const characters = Array.from(value.replace(/\s+/g, ' '));
  if (characters.length === 0) return '(empty)';
  return characters.slice(0, LONGEST_VALUE_SHOWN).join('') + (characters.length > LONGEST_VALUE_SHOWN ? '…' : '');
}
