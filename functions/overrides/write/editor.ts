import { randomUUID } from 'node:crypto';
import {
  checkReversal,
  contentOf,
  type Draft,
  type Edit,
  isSameOverride,
  type Override,
  type Reversal,
  untilSaved,
  type Wish,
  withChange,
} from '../../configs/index.ts';
import type { Cluster, ConfigEntry, ConfigResource, ConfigSynonym } from '../../kafka/index.ts';
import { Mutex } from '../../platform/async.ts';
import type { Write } from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { HIDDEN } from '../../vault/index.ts';
import type { Brokers } from '../brokers.ts';
import { isPassword } from '../catalogue/names.ts';
import { familyOf, noSuchEntity, OWN_SOURCE, targetOf, valuesFrom } from '../entity.ts';
import { MAX_CHANGE_BYTES, MAX_ENTITIES, MAX_OVERRIDES_BYTES } from '../limits.ts';
import { deliveryOf, type EntitySet, type EntityStore } from '../store.ts';
import { Courier } from '../sync/courier.ts';
import { isAsExpected } from '../sync/drift.ts';
import { checkListeners } from '../tls/listeners.ts';
import { checkWishes } from './rules.ts';

export interface Alteration {
  readonly cluster: Cluster;
  readonly entity: ConfigResource;
  readonly wishes: readonly Wish[];
  readonly author: string;
  readonly force?: boolean;
  readonly validateOnly?: boolean;
  readonly reversal?: Reversal;
}

interface Plan {
  /** One for each wish. */
  readonly edits: readonly Edit[];
  /** There is none when everything is already as wished. */
  readonly change?: Draft;
  readonly writes: readonly Write[];
}

/** Makes a batch of changes to one entity, wholly or not at all. */
export class Editor {
  readonly #runtime: Runtime;
  readonly #store: EntityStore;
  readonly #brokers: Brokers;
  readonly #courier: Courier;
  /** By cluster. Where requests share an instance, taking turns is cheaper than racing. */
  readonly #turns = new Map<string, Mutex>();

  constructor(runtime: Runtime, store: EntityStore, brokers: Brokers) {
    this.#runtime = runtime;
    this.#store = store;
    this.#brokers = brokers;
    this.#courier = new Courier(runtime, store, brokers);
  }

  alter(alteration: Alteration): Promise<void> {
    const turns = this.#turns.get(alteration.cluster.id) ?? new Mutex();
    this.#turns.set(alteration.cluster.id, turns);
    return untilSaved(() => turns.run(() => this.#attempt(alteration)));
  }

  async #attempt(alteration: Alteration): Promise<boolean> {
    const { cluster, entity, wishes, validateOnly } = alteration;
    const set = await this.#store.setOf(cluster, entity);
    if (deliveryOf(set).flight && !validateOnly) {
      await this.#courier.finishAbandoned(cluster, set);
      return false;
    }

    const asked = await this.#brokers.ask(cluster, () => this.#brokers.describe(cluster, [entity]));
    const live = asked?.answer[0];
    const isGone = asked !== undefined && !live;
    // Weir's overrides can be deleted even when their topic or broker is no more.
    if (isGone && !wishes.every(({ name, value }) => value === null && set.values.has(name))) {
      throw noSuchEntity(cluster, entity);
    }

    const plan = await this.#plan(alteration, set, live);
    if (live && plan.edits.length > 0) {
      if (!validateOnly) return this.#courier.send(cluster, set, plan);
      await this.#validate(alteration, plan);
    }
    return validateOnly || this.#keep(cluster, set, plan, { waits: !(isGone && entity.type === 'topic') });
  }

  async #plan(alteration: Alteration, set: EntitySet, live: readonly ConfigEntry[] | undefined): Promise<Plan> {
    const { cluster, entity, wishes, author, reversal } = alteration;
    const real = live && valuesFrom(live, OWN_SOURCE[entity.type]);
    const overridden = new Set([...set.values.keys(), ...(real?.keys() ?? [])]);
    // A revert brings back names and values that were accepted once, perhaps by force.
    checkWishes(wishes, { entity, overridden, live, force: alteration.force === true || reversal !== undefined });
    if (entity.type === 'broker' && !(alteration.force && live)) {
      await checkListeners(wishes, { cluster, own: set.values, live, reveal: (each) => this.#store.reveal(each) });
    }

    const prepared = await this.#store.prepare(set, wishes);
    const edits = prepared.edits.map((edit) =>
      real ? { ...edit, before: realOverride(entity, edit, real.get(edit.name)) } : edit,
    );
    if (reversal) checkReversal(reversal, edits);
    const changed = edits.filter(
      ({ name, before, after }) =>
        !isSameOverride(before, after) ||
        !isSameOverride(set.values.get(name) ?? null, after) ||
        // Giving a store's location again makes a broker read the file anew.
        (live !== undefined && after !== null && name.endsWith('store.location')),
    );
    if (changed.length === 0) return { edits, writes: [] };

    const target = targetOf(cluster, entity);
    const change: Draft = { nonce: randomUUID(), author, target, edits: changed, reverts: reversal?.change.id };
    await this.#checkRoom(cluster, set, { ...change, edits });
    return { edits, change, writes: prepared.writes };
  }

  async #checkRoom(cluster: Cluster, set: EntitySet, change: Draft): Promise<void> {
    const changed = withChange(set, change, this.#runtime.now());
    const sizeOf = (each: EntitySet): number => Buffer.byteLength(contentOf(each));
    if (sizeOf(changed) > Math.max(MAX_OVERRIDES_BYTES, sizeOf(set))) {
      throw new HttpError(422, `The overrides of one broker or topic may take at most ${MAX_OVERRIDES_BYTES} bytes.`);
    }
    if (Buffer.byteLength(JSON.stringify(change)) > MAX_CHANGE_BYTES) {
      throw new HttpError(422, `With its old values, a change may take at most ${MAX_CHANGE_BYTES} bytes. Split it.`);
    }
    const isNew = set.values.size === 0 && changed.values.size > 0;
    if (isNew && ((await this.#store.accountOf(cluster))?.entities ?? 0) >= MAX_ENTITIES) {
      throw new HttpError(422, `${MAX_ENTITIES} brokers and topics of this cluster already have overrides in Weir.`);
    }
  }

  /** New passwords are not in the vault, so they come from the wishes. */
  async #validate({ cluster, entity, wishes }: Alteration, { edits }: Plan): Promise<void> {
    const given = wishes.filter(({ value, isSecret }) => !(isSecret && value === HIDDEN));
    const kept = await this.#courier.valuesOf(edits.filter(({ name }) => !given.some((wish) => wish.name === name)));
    const changes = [...given.map(({ name, value }) => ({ name, value })), ...kept];
    await this.#brokers.admin.alterConfigs(cluster.id, entity, changes, { validateOnly: true });
  }

  /** Stores a change that no broker can take now. */
  async #keep(
    cluster: Cluster,
    set: EntitySet,
    { change, writes }: Plan,
    { waits }: { waits: boolean },
  ): Promise<boolean> {
    if (!change) return true;
    const { waiting, sent } = deliveryOf(set);
    const isOther = (name: string): boolean => !change.edits.some((edit) => edit.name === name);
    // Deleting an override that the brokers never got must not delete one of their own.
    const due = change.edits.flatMap(({ name, after }) => (waits && (after || sent.includes(name)) ? name : []));
    const state = { waiting: [...waiting.filter(isOther), ...due], sent: waits ? sent : sent.filter(isOther) };
    const changed = { ...withChange(set, change, this.#runtime.now()), state };
    const all = [...writes, this.#store.toCount(cluster, set, changed)];
    return (await this.#store.save(set, changed, { change, writes: all })) !== undefined;
  }
}

/** What an edit replaces on the brokers, which may be another tool's override. A revert restores that. */
function realOverride(
  entity: ConfigResource,
  { name, before }: Edit,
  real: ConfigSynonym | undefined,
): Override | null {
  if (isAsExpected(entity, name, before, real)) return before;
  if (!real) return null;
  return { value: real.value === null || isPassword(familyOf(entity), name) ? HIDDEN : real.value };
}
