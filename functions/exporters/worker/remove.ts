import { type Change, GLOBAL_CONTEXT, parseSubject } from '../../registry/index.ts';
import { isStillReferenced, Refusal } from './failures.ts';
import type { Link } from './link.ts';

/** What a change deleted in one subject. */
interface Removal {
  readonly permanent: boolean;
  /** @default 'all' */
  readonly versions?: readonly number[] | 'soft-deleted';
  /** The ID that they had, where the change says. */
  readonly id?: number;
}

export function deletesSomething(change: Change): boolean {
  if (change.action === 'register') return change.replaces !== undefined;
  if (change.action === 'set-mode') return change.purged !== undefined;
  return change.action === 'delete-version' || change.action === 'delete-subject';
}

/** Repeats at the destination whatever the change deleted. Doing so again changes nothing. */
export async function exportDeletes(link: Link, change: Change): Promise<void> {
  if (change.action === 'set-mode') return purge(link, change.subject);
  if (!link.follows(await link.ledger.find(change.subject))) return;

  if (change.action === 'register') {
    await remove(link, change.subject, { permanent: true, versions: change.replaces ?? [], id: change.id });
  } else if (change.action === 'delete-version') {
    await remove(link, change.subject, { permanent: change.permanent, versions: [change.version], id: change.id });
  } else if (change.action === 'delete-subject') {
    await remove(link, change.subject, { permanent: change.permanent });
  }
}

/** Entering IMPORT cleared a scope, and the change does not list its subjects. */
async function purge(link: Link, scopeName: string): Promise<void> {
  const scope = parseSubject(scopeName);
  const isInScope = (subject: string): boolean =>
    scope.name === '' ? [GLOBAL_CONTEXT, parseSubject(subject).context].includes(scope.context) : subject === scopeName;
  for (const entry of await link.ledger.list()) {
    if (!isInScope(entry.subject) || !link.follows(entry)) continue;
    await remove(link, entry.subject, { permanent: true, versions: 'soft-deleted' });
  }
}

async function remove(link: Link, subject: string, removal: Removal): Promise<void> {
  const target = link.targetOf(subject);
  const holdings = await link.holdings(target);
  const doomed = await findDoomed(link, subject, removal);
  const live = doomed.filter((version) => holdings.get(version) === 'live');
  // One call where it can be: a subject's versions may refer to each other, and it may have thousands.
  const inCalls = (versions: number[], among: number): (number | undefined)[] =>
    removal.versions === undefined && versions.length > 0 && versions.length === among ? [undefined] : versions;

  const liveCount = [...holdings.values()].filter((state) => state === 'live').length;
  for (const version of inCalls(live, liveCount)) await softDelete(link, subject, version);
  if (!removal.permanent) return;

  for (const version of inCalls(doomed, holdings.size)) await link.destination.delete(target, version, removal);
  for (const version of doomed) holdings.delete(version);
  if (holdings.size === 0) await link.ledger.forget(subject);
}

/** Newest first. A version that the source has again by now is spared, so that readers never see it vanish. */
async function findDoomed(link: Link, subject: string, { permanent, versions, id }: Removal): Promise<number[]> {
  const target = link.targetOf(subject);
  const survivors = (await link.source.versions(subject)).filter(({ deleted }) => permanent || !deleted);
  const survivingIds = new Map(survivors.map((each) => [each.version, each.id]));
  // With no ID to check, the number is all that tells a copy from a version of the destination's own.
  const lastVersion = (id === undefined ? (await link.ledger.find(subject))?.lastVersion : undefined) ?? Infinity;

  const doomed: number[] = [];
  for (const [version, state] of await link.holdings(target)) {
    const isNamed = versions === 'soft-deleted' ? state === 'deleted' : (versions?.includes(version) ?? true);
    if (!isNamed || version > lastVersion || (state === 'deleted' && !permanent)) continue;
    if (id !== undefined || survivingIds.has(version)) {
      const held = await link.destination.version(target, version);
      if (held.id === survivingIds.get(version) || held.id !== (id ?? held.id)) continue;
    }
    doomed.push(version);
  }
  return doomed.sort((a, b) => b - a);
}

/** One version, or all. Referrers that the source has soft-deleted go first if they are in the way. */
export async function softDelete(link: Link, subject: string, version: number | undefined): Promise<void> {
  const target = link.targetOf(subject);
  try {
    await link.destination.delete(target, version);
  } catch (error) {
    if (!(error instanceof Refusal && isStillReferenced(error.code ?? 0))) throw error;
    await softDeleteReferrers(link, subject, version);
    await link.destination.delete(target, version);
  }
  const holdings = await link.holdings(target);
  for (const each of version === undefined ? holdings.keys() : [version]) holdings.set(each, 'deleted');
}

async function softDeleteReferrers(link: Link, subject: string, version: number | undefined): Promise<void> {
  for (const { targetVersion, referrer } of await link.source.referrers(subject)) {
    if (!referrer.deleted || targetVersion !== (version ?? targetVersion)) continue;
    if (!link.follows(await link.ledger.find(referrer.subject))) continue;
    await remove(link, referrer.subject, { permanent: false, versions: [referrer.version], id: referrer.id });
  }
}
