import { isSensitiveConfig } from '../../kafka/index.ts';
import type { Definition } from './definition.ts';
import kafka from './kafka.json' with { type: 'json' };
import { nearest } from './nearest.ts';
import { OTHER_BROKER_SETTINGS, OTHER_TOPIC_SETTINGS } from './other-names.ts';

export type Family = 'broker' | 'topic';

export interface Setting {
  readonly definition: Definition;
  /** From the prefix `listener.name.LISTENER.`, if the name has one. */
  readonly listener?: string;
}

const LISTENER_PREFIX = /^listener\.name\.([^.]+)\./;
const MECHANISM_PREFIX = /^[\w-]+\./;

function byName(generated: readonly object[], others: readonly Definition[]): ReadonlyMap<string, Definition> {
  const all = [...others.map((each) => ({ ...each, isInternal: true })), ...(generated as Definition[])];
  return new Map(all.map((definition) => [definition.name, definition]));
}

export const DEFINITIONS = {
  broker: byName(kafka.broker, OTHER_BROKER_SETTINGS),
  topic: byName(kafka.topic, OTHER_TOPIC_SETTINGS),
} as const;

/** Kafka looks for a listener's settings under its name in lower case, and ignores any other spelling. */
export function normalName(family: Family, name: string): string {
  return family === 'broker' && LISTENER_PREFIX.test(name) ? name.toLowerCase() : name;
}

export function findSetting(family: Family, name: string): Setting | undefined {
  const [prefix, listener] = (family === 'broker' && LISTENER_PREFIX.exec(name)) || [''];
  const rest = name.slice(prefix.length);
  const definition = DEFINITIONS[family].get(rest);
  if (definition) return { definition, listener };

  const base = listener === undefined ? undefined : DEFINITIONS.broker.get(rest.replace(MECHANISM_PREFIX, ''));
  return base && (base.takesMechanism || base.name.startsWith('sasl.')) ? { definition: base, listener } : undefined;
}

export function isListenerSetting({ name, takesMechanism, isClusterWideOnListener }: Definition): boolean {
  return /^(ssl|sasl|principal)\./.test(name) || takesMechanism === true || isClusterWideOnListener === true;
}

/** As in Kafka, a broker's setting of unknown type counts as a password: it may be a plugin's, or a misspelt one. */
export function isPassword(family: Family, name: string): boolean {
  const setting = findSetting(family, name);
  return setting ? setting.definition.type === 'PASSWORD' : family === 'broker' || isSensitiveConfig(name);
}

/** The known name that is most like this one, with the same prefixes. */
export function nearestName(family: Family, name: string): string {
  const counterpart = counterpartOf(family, name);
  if (counterpart !== undefined) return counterpart;

  const [, listener, rest = ''] = (family === 'broker' && /^liste?n\w*\.\w+\.([^.]+)\.(.+)$/.exec(name)) || [];
  const plain = [...DEFINITIONS[family].keys()];
  if (listener === undefined) return nearest(name, plain);

  const mechanism = MECHANISM_PREFIX.exec(rest)?.[0] ?? '';
  const bases = [...DEFINITIONS.broker.values()].filter(isListenerSetting).map((each) => each.name);
  const prefixed = [...bases, ...bases.map((base) => mechanism + base)].map(
    (end) => `listener.name.${listener}.${end}`,
  );
  return nearest(name, [...plain, ...prefixed.filter((each) => findSetting(family, each))]);
}

/** Giving a topic the broker's name for a setting, or a broker the topic's, is as common as a typing error. */
function counterpartOf(family: Family, name: string): string | undefined {
  if (family === 'broker') return Object.keys(DEFINITIONS.topic.get(name)?.inherits ?? {})[0];
  return [...DEFINITIONS.topic.values()].find(({ inherits = {} }) => Object.hasOwn(inherits, name))?.name;
}
