import { compareInventories } from '../compare/index.ts';
import type { Maintenance } from '../maintenance/api.ts';
import { WeirDestination } from '../maintenance/destination.ts';
import { inventoryOf, readSnapshot, type Snapshot } from '../maintenance/snapshot.ts';
import { count } from '../model/names.ts';
import { applyPlan } from '../plan/apply.ts';
import { planTransfer } from '../plan/index.ts';
import { printPlan, printReport, requireNoClashes } from '../report.ts';
import type { Backup } from './read.ts';

/** Gives the exit code. */
export async function restore(weir: Maintenance, backup: Backup, { dryRun }: { dryRun: boolean }): Promise<number> {
  const origin = backup.sha256;
  const before = await readSnapshot(weir);
  const isResumed = before.restoring === origin;
  if (!isResumed) requireEmpty(before, weir.client.url);

  const plan = planTransfer(backup.inventory, await inventoryOf(weir, before), {
    mayRemove: () => false,
    mayReuseIds: false,
  });
  requireNoClashes(plan);
  printPlan(plan, { dryRun });
  if (dryRun) return 0;

  if (!isResumed) await weir.takeStep(origin, { op: 'start-restore' });
  const refusals = await applyPlan(new WeirDestination(weir, origin, backup.contentOf), plan);
  const findings = [
    ...refusals,
    ...compareInventories(backup.inventory, await inventoryOf(weir, await readSnapshot(weir))),
  ];
  if (refusals.length === 0) await weir.takeStep(origin, { op: 'finish-restore' });
  return printReport({ findings, notes: [], versions: backup.inventory.versions.size }, 'difference');
}

/** Modes do not count, so that a new registry can be kept READONLY until its backup is in. */
function requireEmpty({ versions, configs, restoring }: Snapshot, url: string): void {
  if (versions.length === 0 && configs.size === 0) return;
  const holdings = `${count(versions.length, 'version')}, soft-deleted ones included, and ${count(configs.size, 'config')}`;
  const other = restoring ? ' A restore of another backup has started there.' : '';
  throw new Error(`${url} is not empty: it has ${holdings}.${other} Nothing was written.`);
}
