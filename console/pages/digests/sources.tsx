import type { VNode } from 'preact';
import type { Query } from '../../api/paths.ts';
import type { Binding } from '../../components/form.tsx';
import { Rows, Select, TextField } from '../../components/index.ts';

const OWN_GROUPS = ['schemas', 'configs', 'incidents'];
const EXCLUDE = 'exclude';
const PARAMETER = 'sources.';

/** A limit on one source group. Groups that have none are taken whole. */
export interface SourceRule {
  readonly group: string;
  readonly take: 'nothing' | 'one source';
  readonly source: string;
}

export function rulesOf(choices: Iterable<readonly [string, string | null]>): readonly SourceRule[] {
  return [...choices].flatMap(([group, choice]): SourceRule[] => {
    if (!choice) return [];
    return [
      choice === EXCLUDE ? { group, take: 'nothing', source: '' } : { group, take: 'one source', source: choice },
    ];
  });
}

export function choicesOf(rules: readonly SourceRule[], prefix = ''): Record<string, string> {
  return Object.fromEntries(
    rules.map(({ group, take, source }) => [prefix + group, take === 'nothing' ? EXCLUDE : source]),
  );
}

export const sourceQuery = (rules: readonly SourceRule[]): Query => choicesOf(rules, PARAMETER);

export function rulesIn(query: URLSearchParams): readonly SourceRule[] {
  const given = [...query].filter(([name]) => name.startsWith(PARAMETER));
  return rulesOf(given.map(([name, choice]) => [name.slice(PARAMETER.length), choice]));
}

export function describeRules(rules: readonly SourceRule[]): string {
  const limits = rules.map(({ group, take, source }) =>
    take === 'nothing' ? `not ${group}` : `of ${group} only ${source}`,
  );
  return limits.length === 0 ? 'All' : `All, but ${limits.join(', ')}`;
}

export function SourceRules(binding: Binding<readonly SourceRule[]>): VNode {
  return (
    <Rows<SourceRule> noun="source rule" blank={{ group: '', take: 'nothing', source: '' }} {...binding}>
      {(bind, { take }) => (
        <>
          <TextField label="From the group" suggestions={OWN_GROUPS} required {...bind('group')} />
          <Select label="Take" options={['nothing', 'one source']} {...bind('take')} />
          {take === 'one source' && <TextField label="Source" required {...bind('source')} />}
        </>
      )}
    </Rows>
  );
}
