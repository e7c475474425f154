import type { Fields, Outline } from './content.ts';
import { compareText, contextOf, isRootScope, quote, resolve } from './names.ts';

export interface Place {
  /** Qualified outside the default context. */
  readonly subject: string;
  readonly version: number;
}

export interface Version extends Place {
  readonly id: number;
  readonly deleted: boolean;
  readonly outline: Outline;
  /** Older servers give neither of these. */
  readonly guid?: string;
  readonly ts?: number;
  /** In a Weir: names the registry or backup from which a transfer brought it. */
  readonly origin?: string;
}

export interface Context {
  /** False once it is deleted, which its ID counter survives. */
  readonly listed: boolean;
  /** The highest ID that it ever gave out, as far as can be told. */
  readonly maxId: number;
}

/** All that a registry holds, but for the texts. */
export interface Inventory {
  /** By {@link keyOf}. */
  readonly versions: Map<string, Version>;
  readonly contexts: Map<string, Context>;
  /** Each scope's own record. */
  readonly configs: Map<string, Fields>;
  readonly modes: Map<string, string>;
}

export function emptyInventory(): Inventory {
  return { versions: new Map(), contexts: new Map(), configs: new Map(), modes: new Map() };
}

export const keyOf = ({ subject, version }: Place): string => `${version} ${subject}`;
export const idKeyOf = ({ subject, id }: { subject: string; id: number }): string => `${id} ${contextOf(subject)}`;
export const describe = ({ subject, version }: Place): string => `version ${version} of ${quote(subject)}`;
export const describeId = ({ subject, id }: { subject: string; id: number }): string =>
  `ID ${id} in context ${quote(contextOf(subject))}`;
export const byPlace = (a: Place, b: Place): number => compareText(a.subject, b.subject) || a.version - b.version;

export function targetsOf({ subject, outline }: Version): Place[] {
  return outline.references.map((reference) => ({ ...reference, subject: resolve(reference.subject, subject) }));
}

/** One version for each ID, by {@link idKeyOf}. */
export function holdersIn(versions: Iterable<Version>): Map<string, Version> {
  return new Map([...versions].map((version) => [idKeyOf(version), version]));
}

/** Every scope that the inventory has anything for. */
export function scopesIn({ versions, configs, modes }: Inventory): Set<string> {
  return new Set([...[...versions.values()].map(({ subject }) => subject), ...configs.keys(), ...modes.keys()]);
}

/** A mode that closes the whole registry to ordinary writes, as its owners set one for the time of a move. */
export const isFreeze = (scope: string, mode: string | undefined): boolean =>
  isRootScope(scope) && mode !== undefined && mode !== 'READWRITE';

export const unionOf = <Item>(...lists: Iterable<Item>[]): Item[] => [...new Set(lists.flatMap((list) => [...list]))];
