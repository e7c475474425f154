import { differingParts } from '../model/content.ts';
import {
  byPlace,
  describe,
  describeId,
  holdersIn,
  idKeyOf,
  type Inventory,
  keyOf,
  type Version,
} from '../model/inventory.ts';
import { depthsIn, highestTwins, referrersFirst, referrersIn, targetsFirst, twinKeyOf } from '../model/order.ts';

/** What may become of a version that only the destination has. */
export interface Pruning {
  readonly mayRemove: (version: Version) => boolean;
  /** Whether an ID whose holders are all removed may then stand for something else. */
  readonly mayReuseIds: boolean;
}

export interface VersionPlan {
  /** Each is a reason not to start. */
  readonly clashes: readonly string[];
  /** These three are done in this order, and each in its own. */
  readonly removals: readonly Version[];
  readonly softDeletes: readonly Version[];
  readonly copies: readonly Version[];
  /** The destination's own versions, which stay. */
  readonly kept: readonly Version[];
  /** The source's versions whose references do not resolve there. */
  readonly broken: readonly Version[];
}

const hasSameContent = (a: Version, b: Version): boolean => differingParts(a.outline, b.outline).length === 0;
const isSameVersion = (a: Version, b: Version | undefined): boolean => a.id === b?.id && hasSameContent(a, b);

export function planVersions(source: Inventory, destination: Inventory, pruning: Pruning): VersionPlan {
  const depths = depthsIn(source.versions);
  const referrers = referrersIn(destination.versions);
  const strays = [...destination.versions.values()].filter((it) => !isSameVersion(it, source.versions.get(keyOf(it))));

  const removed = new Map<string, Version>();
  const isHeld = (key: string): boolean => referrers.get(key)?.some((it) => !removed.has(keyOf(it))) ?? false;
  for (const stray of referrersFirst(strays, depthsIn(destination.versions))) {
    if (pruning.mayRemove(stray) && !isHeld(keyOf(stray))) removed.set(keyOf(stray), stray);
  }
  const remaining = new Map([...destination.versions].filter(([key]) => !removed.has(key)));
  const kept = strays.filter((stray) => !removed.has(keyOf(stray))).sort(byPlace);

  const all = [...source.versions.values()];
  const isLive = (version: Version): boolean => remaining.get(keyOf(version))?.deleted === false;
  const lacking = all.filter((it) => !remaining.has(keyOf(it)) || (!it.deleted && !isLive(it)));
  const wanted = lacking.filter((version) => depths.has(keyOf(version)));
  const highest = highestTwins(wanted);
  // An import may delete these, so they are copied again after it.
  const endangered = all.filter(
    (it) =>
      it.deleted && remaining.has(keyOf(it)) && !isHeld(keyOf(it)) && it.version < (highest.get(twinKeyOf(it)) ?? 0),
  );

  return {
    clashes: [
      ...idClashes(all, holdersIn((pruning.mayReuseIds ? remaining : destination.versions).values())),
      ...kept.flatMap((own) => placeClash(source.versions.get(keyOf(own)), own)),
    ],
    removals: [...removed.values()],
    softDeletes: referrersFirst(
      all.filter((version) => version.deleted && isLive(version)),
      depths,
    ),
    copies: targetsFirst([...wanted, ...endangered], depths),
    kept,
    broken: lacking.filter((version) => !depths.has(keyOf(version))).sort(byPlace),
  };
}

function idClashes(versions: readonly Version[], holders: ReadonlyMap<string, Version>): string[] {
  return [...holdersIn(versions).values()].sort(byPlace).flatMap((version) => {
    const holder = holders.get(idKeyOf(version));
    if (!holder || hasSameContent(version, holder)) return [];
    const theirs = `another schema, ${describe(holder)}, in the destination`;
    return [`${describeId(version)} is ${describe(version)} in the source, but ${theirs}`];
  });
}

function placeClash(wanted: Version | undefined, own: Version): string[] {
  if (!wanted || wanted.id === own.id) return [];
  return [`${describe(own)} has ID ${wanted.id} in the source, but ID ${own.id} in the destination`];
}
