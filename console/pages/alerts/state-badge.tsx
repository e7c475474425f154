import type { VNode } from 'preact';
import type { Firing } from '../../api/firing.ts';
import { Badge } from '../../components/index.ts';

/** `problems` are those that the trigger or alert has open, and are undefined until they are known. */
export function StateBadge({ enabled, problems }: { enabled: boolean; problems?: readonly Firing[] }): VNode {
  if (!enabled) return <Badge>Disabled</Badge>;
  if (!problems) return <Badge>Enabled</Badge>;
  if (problems.length === 0) return <Badge tone="good">OK</Badge>;
  if (problems.every(({ silenced }) => silenced)) return <Badge tone="warning">Silenced</Badge>;
  if (problems.every(({ status }) => status === 'vanished')) return <Badge tone="warning">No data</Badge>;
  return <Badge tone="bad">{problems.length === 1 ? 'Firing' : `Firing on ${problems.length}`}</Badge>;
}
