/** What may be asked of an entity. Kafka itself would accept several of these mistakes, and ignore them. */
import type { Wish } from '../../configs/index.ts';
import type { ConfigAssignment, ConfigEntry, ConfigResource } from '../../kafka/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import {
  findSetting,
  isListenerSetting,
  isPassword,
  nearestName,
  normalName,
  type Setting,
} from '../catalogue/names.ts';
import { findValueProblem, itemsOf } from '../catalogue/values.ts';
import { familyOf } from '../entity.ts';
import { MAX_BATCH_PASSWORDS } from '../limits.ts';

const ENCODER_PREFIX = 'password.encoder.';

export const invalidConfig = (message: string): HttpError => new HttpError(40002, message);

export interface Situation {
  readonly entity: ConfigResource;
  /** The names that have an override now. Whatever they are, they can be deleted. */
  readonly overridden: ReadonlySet<string>;
  /** What the brokers say of the entity, when they can be asked. */
  readonly live?: readonly ConfigEntry[];
  /** Accepts unknown names and, when there are brokers to ask, leaves every verdict to them. */
  readonly force: boolean;
}

export function wishesOf(entity: ConfigResource, changes: readonly ConfigAssignment[]): Wish[] {
  const family = familyOf(entity);
  const wishes = new Map<string, Wish>();
  for (const { name: given, value } of changes) {
    const name = normalName(family, given);
    if (wishes.has(name)) throw invalidConfig(`${quote(name)} is given twice.`);
    const isSecret = isPassword(family, name);
    wishes.set(name, { name, value: isSecret ? value : (value?.trim() ?? null), isSecret });
  }

  // kafka-configs takes the encoder's settings beside a password, and never stores them. Weir has its own encoder.
  const others = [...wishes.values()].filter(({ name }) => !name.startsWith(ENCODER_PREFIX));
  return others.some(({ isSecret, value }) => isSecret && value !== null) ? others : [...wishes.values()];
}

export function checkWishes(wishes: readonly Wish[], situation: Situation): void {
  const listeners = listenersAfter(wishes, situation);
  const addsListeners = wishes.some(({ name, value }) => name === 'listeners' && value !== null);
  for (const wish of situation.force && situation.live ? [] : wishes) {
    if (wish.value === null && situation.overridden.has(wish.name)) continue;
    const setting = findSetting(familyOf(situation.entity), wish.name);
    const problem = setting
      ? (listenerProblem(setting, listeners) ??
        modeProblem(setting, situation.entity, addsListeners) ??
        valueProblem(setting, wish))
      : unknownNameProblem(wish.name, situation);
    if (problem) throw invalidConfig(`${quote(wish.name)} ${problem}.`);
  }
  if (wishes.filter(({ isSecret }) => isSecret).length > MAX_BATCH_PASSWORDS) {
    throw invalidConfig(`One request may change at most ${MAX_BATCH_PASSWORDS} passwords.`);
  }
}

function unknownNameProblem(name: string, { entity, live, force }: Situation): string | undefined {
  // Brokers of another release know settings that the catalogue does not.
  if (force || live?.some((entry) => entry.name === name && entry.type !== 'UNKNOWN')) return undefined;
  const family = familyOf(entity);
  return `is not a ${family} setting. Did you mean ${nearestName(family, name)}? To use the name as it is, force the change`;
}

/** In lower case. Unknown unless a live broker is being changed. */
function listenersAfter(wishes: readonly Wish[], { entity, live }: Situation): string[] | undefined {
  if (entity.type !== 'broker' || !live) return undefined;
  const list = [...wishes, ...live].find(({ name, value }) => name === 'listeners' && value !== null)?.value;
  return list ? itemsOf(list).map((listener) => listener.replace(/:.*/s, '').toLowerCase()) : undefined;
}

function listenerProblem({ definition, listener }: Setting, listeners: string[] | undefined): string | undefined {
  if (listener === undefined) return undefined;
  if (!isListenerSetting(definition)) return `cannot be set for one listener. Use ${definition.name}`;
  if (!listeners || listeners.includes(listener)) return undefined;
  return `names no listener of this broker, which has ${listeners.join(', ')}`;
}

function modeProblem(
  { definition, listener }: Setting,
  entity: ConfigResource,
  addsListeners: boolean,
): string | undefined {
  const { name, mode, needsListener, isClusterWideOnListener, synonyms: [finest] = [] } = definition;
  // A listener that is being added reads all of its settings as it starts.
  if (mode === 'read-only' && !(listener !== undefined && addsListeners)) {
    const advice = finest !== undefined && finest !== name ? `. ${finest} can be changed without one` : '';
    return `is read-only: changing it takes a restart of the broker${advice}`;
  }
  if (needsListener && listener === undefined) {
    return `can be changed only for one listener of one broker, as listener.name.LISTENER.${name}`;
  }
  const isPerBroker = mode === 'per-broker' || (listener !== undefined && !isClusterWideOnListener);
  return isPerBroker && entity.type === 'cluster-default'
    ? 'is per-broker, so it cannot be a cluster-wide default. Set it on each broker'
    : undefined;
}

function valueProblem({ definition }: Setting, { value }: Wish): string | undefined {
  const expected = value === null ? undefined : findValueProblem(definition, value);
  return expected && `must be ${expected}`;
}
