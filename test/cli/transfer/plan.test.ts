import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf } from '../../../cli/transfer/model/content.ts';
import {
  emptyInventory,
  type Inventory,
  keyOf,
  targetsOf,
  type Version,
} from '../../../cli/transfer/model/inventory.ts';
import { planVersions } from '../../../cli/transfer/plan/versions.ts';
import { range } from '../../support/schemas.ts';
import { seeded } from '../../support/seeds.ts';

const PRUNE = { mayRemove: () => true, mayReuseIds: false };

/** An ID stands for one content everywhere: the even ones refer to version 1 of the subject below. */
function versionOf(level: number, version: number, variant: number, deleted: boolean): Version {
  const id = level * 10 + variant;
  const references = level > 0 && variant % 2 === 0 ? [{ name: 'x', subject: `s${99 - (level - 1)}`, version: 1 }] : [];
  const outline = outlineOf({ schemaType: 'AVRO', schema: `${id}`, references });
  return { subject: `s${99 - level}`, version, id, deleted, outline };
}

function inventoryOf(all: Version[]): Inventory {
  const inventory = emptyInventory();
  const { versions } = inventory;
  for (const it of all) if (targetsOf(it).every((target) => versions.has(keyOf(target)))) versions.set(keyOf(it), it);
  return inventory;
}

const slot = fc.option(fc.tuple(fc.nat(2), fc.boolean()), { freq: 4 });
const registries = fc
  .array(slot, { minLength: 9, maxLength: 9 })
  .map((slots) =>
    inventoryOf(slots.flatMap((it, n) => (it ? [versionOf(Math.floor(n / 3), (n % 3) + 1, ...it)] : []))),
  );

test('a plan turns any registry into any other, under the rules of imports and deletes', () => {
  fc.assert(
    fc.property(registries, registries, (source, destination) => {
      const plan = planVersions(source, destination, PRUNE);
      fc.pre(plan.kept.length === 0);
      const state = new Map(destination.versions);
      const isReferenced = (it: Version) =>
        [...state.values()].flatMap(targetsOf).some((target) => keyOf(target) === keyOf(it));

      for (const version of plan.removals) {
        expect(isReferenced(version)).toBe(false);
        state.delete(keyOf(version));
      }
      for (const version of plan.softDeletes) state.set(keyOf(version), version);
      for (const version of plan.copies) {
        expect(targetsOf(version).filter((target) => !state.has(keyOf(target)))).toEqual([]);
        for (const it of state.values()) {
          const isLowerTwin = it.subject === version.subject && it.id === version.id && it.version < version.version;
          if (isLowerTwin && it.deleted && !isReferenced(it)) state.delete(keyOf(it));
        }
        state.set(keyOf(version), version);
      }

      expect(plan.clashes).toEqual([]);
      expect(state).toEqual(source.versions);
      expect(planVersions(source, { ...destination, versions: state }, PRUNE)).toMatchObject({
        copies: [],
        removals: [],
      });
    }),
    seeded(500),
  );
});

test('orders a very long chain of references without recursion', () => {
  const chain = range(20_000).map((level) => versionOf(level, 1, 0, false));
  const { copies } = planVersions(inventoryOf(chain), emptyInventory(), PRUNE);
  expect(copies.map(({ id }) => id)).toEqual(chain.map(({ id }) => id));
});
