import type { Cluster, ConfigEntry, ConfigResource } from '../../kafka/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import type { Brokers } from '../brokers.ts';
import { findSetting, isPassword, nearestName, normalName } from '../catalogue/names.ts';
import { CLUSTER_DEFAULT, familyOf, noSuchEntity } from '../entity.ts';
import { MAX_LISTED_ENTITIES } from '../limits.ts';
import { staticOverrides } from '../statics.ts';
import { entityIn, type EntitySet, type EntityStore } from '../store.ts';
import { Resolver } from './resolve.ts';

export interface Described {
  readonly entity: ConfigResource;
  readonly entries: readonly ConfigEntry[];
}

/** Gives the brokers' real state where there are brokers, and otherwise what they would make of the stored overrides. */
export class Reader {
  readonly #store: EntityStore;
  readonly #brokers: Brokers;

  constructor(store: EntityStore, brokers: Brokers) {
    this.#store = store;
    this.#brokers = brokers;
  }

  async list(cluster: Cluster, entity: ConfigResource): Promise<ConfigEntry[]> {
    return (await this.#live(cluster, entity)) ?? entriesOf(await this.#resolver(cluster, entity));
  }

  async get(cluster: Cluster, entity: ConfigResource, given: string): Promise<ConfigEntry> {
    const family = familyOf(entity);
    const name = normalName(family, given);
    const live = await this.#live(cluster, entity, [name]);
    const entry = live ? live.find((each) => each.name === name) : (await this.#resolver(cluster, entity)).find(name);
    if (entry) return entry;
    if (findSetting(family, name)) throw new HttpError(404, `${quote(name)} is not set here.`);
    throw new HttpError(404, `${quote(name)} is not a ${family} setting. Did you mean ${nearestName(family, name)}?`);
  }

  /** Every broker or every topic. Without brokers to ask, those that have overrides. */
  async listAll(cluster: Cluster, type: 'broker' | 'topic'): Promise<Described[]> {
    const asked = await this.#brokers.ask(cluster, () => this.#brokers.admin.describeCluster(cluster.id));
    if (!asked) return this.#storedOfType(cluster, type);

    const { brokers, topics } = asked.answer;
    const entities: ConfigResource[] =
      type === 'broker' ? brokers.map(({ id }) => ({ type, id })) : topics.map(({ name }) => ({ type, name }));
    if (entities.length > MAX_LISTED_ENTITIES) {
      throw new HttpError(422, `The cluster has over ${MAX_LISTED_ENTITIES} ${type}s. Ask for them by name.`);
    }
    const described = await this.#brokers.describe(cluster, entities);
    return entities.map((entity, i) => ({ entity, entries: described[i]?.map((each) => guarded(entity, each)) ?? [] }));
  }

  async #storedOfType(cluster: Cluster, type: 'broker' | 'topic'): Promise<Described[]> {
    const defaults = await this.#store.setOf(cluster, CLUSTER_DEFAULT);
    return (await this.#store.setsOf(cluster))
      .filter((set) => set.values.size > 0 && entityIn(set).type === type)
      .map((set) => ({ entity: entityIn(set), entries: entriesOf(resolverOf(cluster, set, defaults)) }));
  }

  async #live(cluster: Cluster, entity: ConfigResource, names?: string[]): Promise<ConfigEntry[] | undefined> {
    const asked = await this.#brokers.ask(cluster, () => this.#brokers.describe(cluster, [entity], names));
    if (!asked) return undefined;
    const [entries] = asked.answer;
    if (!entries) throw noSuchEntity(cluster, entity);
    return entries.map((entry) => guarded(entity, entry));
  }

  async #resolver(cluster: Cluster, entity: ConfigResource): Promise<Resolver> {
    const [set, defaults] = await Promise.all([
      this.#store.setOf(cluster, entity),
      entity.type === 'cluster-default' ? undefined : this.#store.setOf(cluster, CLUSTER_DEFAULT),
    ]);
    return resolverOf(cluster, set, defaults);
  }
}

function resolverOf(cluster: Cluster, set: EntitySet, defaults: EntitySet | undefined): Resolver {
  const clusterDefaults = defaults?.values ?? new Map();
  return new Resolver({ entity: entityIn(set), own: set.values, clusterDefaults, statics: staticOverrides(cluster) });
}

const entriesOf = (resolver: Resolver): ConfigEntry[] => resolver.names().flatMap((name) => resolver.find(name) ?? []);

/** Brokers hide passwords themselves. This holds even if one of another release does not. */
function guarded(entity: ConfigResource, entry: ConfigEntry): ConfigEntry {
  const family = familyOf(entity);
  if (!entry.isSensitive && !(findSetting(family, entry.name) && isPassword(family, entry.name))) return entry;
  return {
    ...entry,
    value: null,
    isSensitive: true,
    synonyms: entry.synonyms.map((each) => ({ ...each, value: null })),
  };
}
