/** What the brokers of a cluster would say of their configuration, worked out from what Weir has stored. */
import { type Layer, layersOf, type Level, type Override } from '../../configs/index.ts';
import type { ConfigEntry, ConfigResource, ConfigSource } from '../../kafka/index.ts';
import type { Definition } from '../catalogue/definition.ts';
import { DEFINITIONS, type Family, findSetting, isPassword } from '../catalogue/names.ts';
import { familyOf, OWN_SOURCE } from '../entity.ts';

export interface Stored {
  readonly entity: ConfigResource;
  readonly own: ReadonlyMap<string, Override>;
  readonly clusterDefaults: ReadonlyMap<string, Override>;
  readonly statics: ReadonlyMap<string, Override>;
}

type KafkaLevel = Level<ConfigSource, Override>;
type KafkaLayer = Layer<ConfigSource, Override>;

/** By broker setting, its unit as a multiple of the finest among its synonyms: 3,600,000 for hours. */
const UNITS = new Map([...DEFINITIONS.topic.values()].flatMap(({ inherits = {} }) => Object.entries(inherits)));

function defaultsOf(family: Family): KafkaLevel {
  const get = (name: string): Override | undefined => {
    const value = DEFINITIONS[family].get(name)?.default;
    return value === undefined ? undefined : { value };
  };
  return { source: 'DEFAULT_CONFIG', values: { get } };
}

export class Resolver {
  readonly #stored: Stored;
  readonly #family: Family;
  readonly #own: KafkaLevel;
  /** The brokers' levels below the entity's own. */
  readonly #inherited: readonly KafkaLevel[];

  constructor(stored: Stored) {
    this.#stored = stored;
    this.#family = familyOf(stored.entity);
    this.#own = { source: OWN_SOURCE[stored.entity.type], values: stored.own };
    this.#inherited = [
      { source: 'DYNAMIC_DEFAULT_BROKER_CONFIG', values: stored.clusterDefaults },
      { source: 'STATIC_BROKER_CONFIG', values: stored.statics },
      defaultsOf('broker'),
    ];
  }

  /** As in Kafka, the cluster-wide default has entries only for what is set on it. */
  names(): string[] {
    const { entity, own, clusterDefaults, statics } = this.#stored;
    if (entity.type === 'cluster-default') return [...own.keys()].sort();
    const listed = [...DEFINITIONS[this.#family].values()].flatMap(({ name, isInternal }) => (isInternal ? [] : name));
    const inherited = entity.type === 'broker' ? [...clusterDefaults.keys(), ...statics.keys()] : [];
    return [...new Set([...listed, ...own.keys(), ...inherited])].sort();
  }

  find(name: string): ConfigEntry | undefined {
    if (this.#stored.entity.type === 'cluster-default' && !this.#stored.own.has(name)) return undefined;
    const definition = findSetting(this.#family, name)?.definition;
    const layers =
      this.#family === 'topic' ? this.#topicLayers(name, definition) : this.#brokerLayers(name, definition);
    const [inForce] = layers;
    if (!definition && !inForce) return undefined;

    const isSensitive = isPassword(this.#family, name);
    return {
      name,
      value: isSensitive || !inForce ? null : inUnitOf(name, inForce),
      source: inForce?.source ?? 'DEFAULT_CONFIG',
      type: definition?.type ?? 'UNKNOWN',
      isReadOnly: definition?.mode === 'read-only',
      isSensitive,
      synonyms: layers.map((layer) => ({
        name: layer.name,
        value: isSensitive ? null : layer.value,
        source: layer.source,
      })),
    };
  }

  #topicLayers(name: string, definition: Definition | undefined): KafkaLayer[] {
    const inherited = layersOf(Object.keys(definition?.inherits ?? {}), this.#inherited);
    const hasDefault = inherited.some(({ source }) => source === 'DEFAULT_CONFIG');
    return [
      ...layersOf([name], [this.#own]),
      ...inherited,
      ...layersOf([name], hasDefault ? [] : [defaultsOf('topic')]),
    ];
  }

  #brokerLayers(name: string, definition: Definition | undefined): KafkaLayer[] {
    const levels = [this.#own, ...this.#inherited];
    // A listener's own value beats the general one, whatever the level of either.
    if (definition && definition.name !== name)
      return [name, definition.name].flatMap((each) => layersOf([each], levels));
    const synonyms = definition?.synonyms ?? [name];
    return layersOf(synonyms.slice(synonyms.indexOf(name)), levels);
  }
}

/** Any negative time means no limit, which the finer settings spell -1. */
function inUnitOf(name: string, layer: KafkaLayer): string {
  const factor = (UNITS.get(layer.name) ?? 1) / (UNITS.get(name) ?? 1);
  if (factor === 1 || !/^-?\d{1,19}$/.test(layer.value)) return layer.value;
  return layer.value.startsWith('-') ? '-1' : `${BigInt(layer.value) * BigInt(factor)}`;
}
