import { addTo } from '../../../functions/platform/collections.ts';
import { byPlace, keyOf, targetsOf, type Version } from './inventory.ts';
import { compareText } from './names.ts';

/** How long each version's longest chain of references is. One whose references do not all resolve is left out. */
export function depthsIn(versions: ReadonlyMap<string, Version>): Map<string, number> {
  const referrers = referrersIn(versions);
  const waiting = new Map([...versions].map(([key, version]) => [key, version.outline.references.length]));
  const depths = new Map([...waiting].filter(([, targets]) => targets === 0));
  // A map's iterator also visits what is added on the way, so this goes breadth first.
  for (const [key, depth] of depths) {
    for (const referrer of (referrers.get(key) ?? []).map(keyOf)) {
      const left = (waiting.get(referrer) ?? 0) - 1;
      waiting.set(referrer, left);
      if (left === 0) depths.set(referrer, depth + 1);
    }
  }
  return depths;
}

/** By the key of the version referred to. */
export function referrersIn(versions: ReadonlyMap<string, Version>): Map<string, Version[]> {
  const referrers = new Map<string, Version[]>();
  for (const version of versions.values()) {
    for (const target of targetsOf(version)) addTo(referrers, keyOf(target), version);
  }
  return referrers;
}

/** The order of deletes: a version cannot go while another refers to it. */
export function referrersFirst(versions: readonly Version[], depths: ReadonlyMap<string, number>): Version[] {
  const depthOf = (version: Version): number => depths.get(keyOf(version)) ?? depths.size;
  return versions.toSorted((a, b) => depthOf(b) - depthOf(a) || byPlace(a, b));
}

/** Versions of one subject with the same ID share this. */
export const twinKeyOf = ({ subject, id }: Version): string => `${id} ${subject}`;

/** The highest version among each set of twins. */
export function highestTwins(versions: readonly Version[]): Map<string, number> {
  return new Map(versions.toSorted(byPlace).map((version) => [twinKeyOf(version), version.version]));
}

/**
 * The order of imports: targets before their referrers, and otherwise oldest first. Twins go newest first, because an
 * import deletes for good the lower soft-deleted versions that have its ID.
 */
export function targetsFirst(versions: readonly Version[], depths: ReadonlyMap<string, number>): Version[] {
  const highest = highestTwins(versions);
  const ranked = versions.map((it) => ({
    it,
    depth: depths.get(keyOf(it)) ?? 0,
    turn: highest.get(twinKeyOf(it)) ?? 0,
  }));
  ranked.sort(
    (a, b) =>
      a.depth - b.depth || compareText(a.it.subject, b.it.subject) || a.turn - b.turn || b.it.version - a.it.version,
  );
  return ranked.map(({ it }) => it);
}
