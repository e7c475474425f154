/** How a set of overrides lies in the table. Readers of settings need this much and no more. */
import { expression, type Key, type Table } from '../../platform/dynamodb/index.ts';
import type { OverrideSet, StoredOverride } from './override-set.ts';

export interface SetItem extends Key {
  readonly revision: string;
  /** A `Content` as JSON, in which a name such as `__proto__` is an ordinary one. */
  readonly content: string;
}

interface Content<State> extends Pick<OverrideSet<State>, 'staged' | 'state'> {
  readonly values: [string, StoredOverride][];
  readonly retired: [string, string][];
}

export function setIn<State>({ pk, sk, revision, content }: SetItem): OverrideSet<State> {
  const { values, retired, ...rest } = JSON.parse(content) as Content<State>;
  return { key: { pk, sk }, revision, values: new Map(values), retired: new Map(retired), ...rest };
}

export function contentOf<State>({ values, retired, staged, state }: OverrideSet<State>): string {
  return JSON.stringify({ values: [...values], retired: [...retired], staged, state } satisfies Content<State>);
}

export async function listSets<State>(table: Table, partition: string): Promise<OverrideSet<State>[]> {
  return (await table.list<SetItem>({ where: expression`#pk = ${partition}` })).map(setIn<State>);
}
