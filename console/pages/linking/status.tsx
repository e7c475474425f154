import type { VNode } from 'preact';
import { Badge, type Column, count } from '../../components/index.ts';
import { type Exporter, exporterHref } from './exporters.ts';

export function StateBadge({ exporter: { state, trace } }: { exporter: Exporter }): VNode {
  if (state === 'PAUSED') return trace ? <Badge tone="bad">Paused by a refusal</Badge> : <Badge>Paused</Badge>;
  if (trace) return <Badge tone="warning">Retrying</Badge>;
  return state === 'RUNNING' ? <Badge tone="good">Running</Badge> : <Badge tone="info">Starting</Badge>;
}

export function describeLag({ state, lag, offset, trace }: Exporter): string {
  if (state === 'STARTING') return 'Copying existing schemas';
  // The API does not say whether a paused exporter got to the end of its first copy.
  if (lag === 0 && state === 'PAUSED') return trace ? 'Held up by the refusal' : 'No newer changes';
  if (lag === 0) return 'Up to date';
  return offset === 0 ? 'Starts from the beginning' : `${count(lag, 'change')} behind`;
}

export const STATUS_COLUMNS: readonly Column<Exporter>[] = [
  { title: 'Exporter', cell: ({ name }) => <a href={exporterHref(name)}>{name}</a> },
  { title: 'State', cell: (exporter) => <StateBadge exporter={exporter} /> },
  { title: 'Lag', cell: describeLag },
];
