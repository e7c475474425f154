import type { Override } from '../../configs/index.ts';
import type { Cluster, ConfigEntry, ConfigResource, ConfigSynonym } from '../../kafka/index.ts';
import { HIDDEN } from '../../vault/index.ts';
import type { Brokers } from '../brokers.ts';
import { findSetting } from '../catalogue/names.ts';
import { isSameValue } from '../catalogue/values.ts';
import { familyOf, OWN_SOURCE, targetOf, valuesFrom } from '../entity.ts';
import { deliveryOf, entityIn, type EntitySet, type EntityStore } from '../store.ts';

/** One way in which the brokers differ from what Weir was told. */
export interface Difference {
  readonly entityType: string;
  readonly entityName: string | null;
  readonly name: string;
  /** The first three are drift. The others are changes that have not reached the brokers. */
  readonly state: 'changed' | 'removed' | 'topic-deleted' | 'waiting' | 'refused' | 'unconfirmed';
  /** Null stands for no override, and passwords are `[hidden]`. */
  readonly expected: string | null;
  readonly actual: string | null;
  /** The brokers' reason for a refusal. */
  readonly reason?: string;
}

export const isDrift = ({ state }: Difference): boolean => ['changed', 'removed', 'topic-deleted'].includes(state);

/** A broker never gives a password back, so one that is there at all passes for Weir's. */
export function isAsExpected(
  entity: ConfigResource,
  name: string,
  expected: Override | null,
  real: ConfigSynonym | undefined,
): boolean {
  if (!expected || !real) return !expected && !real;
  if (real.value === null || expected.secret !== undefined) return true;
  return isSameValue(findSetting(familyOf(entity), name)?.definition, expected.value, real.value);
}

/** What the brokers said of an entity. `entries` is missing if they do not have it. */
interface Sighting {
  readonly entries?: readonly ConfigEntry[];
}

function differencesOf(cluster: Cluster, set: EntitySet, sighting: Sighting | undefined): Difference[] {
  const entity = entityIn(set);
  const { entityType, entityName = null } = targetOf(cluster, entity);
  const { waiting, refusal } = deliveryOf(set);
  const real = valuesFrom(sighting?.entries ?? [], OWN_SOURCE[entity.type]);
  const staged = new Map(set.staged.map(({ name, after }) => [name, after]));

  function stateOf(name: string, expected: Override | null): Difference['state'] | undefined {
    if (staged.has(name)) return 'unconfirmed';
    if (waiting.includes(name)) return refusal === undefined ? 'waiting' : 'refused';
    if (!sighting) return undefined;
    // A broker that is down keeps its overrides, and cannot be asked about them.
    if (!sighting.entries) return entity.type === 'topic' ? 'topic-deleted' : undefined;
    if (isAsExpected(entity, name, expected, real.get(name))) return undefined;
    return real.has(name) ? 'changed' : 'removed';
  }

  return namesIn(set).flatMap((name) => {
    const expected = (staged.has(name) ? staged.get(name) : set.values.get(name)) ?? null;
    const state = stateOf(name, expected);
    if (!state) return [];
    const actual = real.has(name) ? (real.get(name)?.value ?? HIDDEN) : null;
    const reason = state === 'refused' ? refusal : undefined;
    return [{ entityType, entityName, name, state, expected: expected?.value ?? null, actual, reason }];
  });
}

function namesIn(set: EntitySet): string[] {
  return [...new Set([...set.values.keys(), ...deliveryOf(set).waiting, ...set.staged.map(({ name }) => name)])].sort();
}

export interface Survey {
  /** False while the cluster has no brokers to compare with. */
  readonly compared: boolean;
  readonly differences: readonly Difference[];
  /** The sets whose entity the brokers have. */
  readonly present: readonly EntitySet[];
}

/** Compares the given sets, or else all of the cluster's, with the brokers. It changes nothing. */
export async function survey(
  store: EntityStore,
  brokers: Brokers,
  cluster: Cluster,
  given?: readonly EntitySet[],
): Promise<Survey> {
  const sets = (given ?? (await store.setsOf(cluster))).filter((set) => namesIn(set).length > 0);
  const names = [...new Set(sets.flatMap(namesIn))];
  // With nothing to ask there is no contact, and none must be noted.
  if (sets.length === 0) return { compared: cluster.connected, differences: [], present: [] };
  const asked = await brokers.ask(cluster, () => brokers.describe(cluster, sets.map(entityIn), names));
  const found = sets.map((set, i) => ({
    set,
    differences: differencesOf(cluster, set, asked && { entries: asked.answer[i] }),
  }));

  // What Weir itself changed while the brokers were being asked is not drift.
  const suspect = found.some(({ differences }) => differences.some(isDrift));
  const revisions = new Set((suspect ? await store.setsOf(cluster) : sets).map(({ revision }) => revision));
  return {
    compared: asked !== undefined,
    differences: found.flatMap(({ set, differences }) => (revisions.has(set.revision) ? differences : [])),
    present: sets.filter((_set, i) => asked?.answer[i]),
  };
}
