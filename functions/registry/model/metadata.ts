import { compareText } from './subject.ts';

/** Built only by {@link metadataOf}, so that equal metadata has equal JSON. */
export interface Metadata {
  readonly tags?: Readonly<Record<string, readonly string[]>>;
  readonly properties?: Readonly<Record<string, string>>;
  readonly sensitive?: readonly string[];
}

/** Makes a schema differ from version to version, so that it can be registered again. */
const VERSION_PROPERTY = 'confluent:version';

export function metadataOf({ tags = {}, properties = {}, sensitive = [] }: Metadata): Metadata {
  const sortedTags = Object.entries(tags).map(([path, names]): [string, string[]] => [path, sortedSet(names) ?? []]);
  return {
    tags: sortedRecord(Object.fromEntries(sortedTags)),
    properties: sortedRecord(properties),
    sensitive: sortedSet(sensitive),
  };
}

/** Later layers win, key by key. */
export function overlayMetadata(...layers: (Metadata | undefined)[]): Metadata | undefined {
  const given = layers.filter((layer) => layer !== undefined);
  if (given.length === 0) return undefined;
  return metadataOf({
    tags: Object.fromEntries(given.flatMap(({ tags = {} }) => Object.entries(tags))),
    properties: Object.fromEntries(given.flatMap(({ properties = {} }) => Object.entries(properties))),
    sensitive: given.flatMap(({ sensitive = [] }) => sensitive),
  });
}

export function propertyOf(metadata: Metadata | undefined, name: string): string | undefined {
  const properties = metadata?.properties;
  return properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}

export const pinnedVersionOf = (metadata: Metadata | undefined): string | undefined =>
  propertyOf(metadata, VERSION_PROPERTY);

export function withPinnedVersion(metadata: Metadata | undefined, version: number): Metadata {
  return metadataOf({ ...metadata, properties: { ...metadata?.properties, [VERSION_PROPERTY]: `${version}` } });
}

export function withoutPinnedVersion(metadata: Metadata = {}): Metadata {
  const { [VERSION_PROPERTY]: _pinned, ...properties } = metadata.properties ?? {};
  return metadataOf({ ...metadata, properties });
}

/** Nothing when empty, as answers leave empty fields out. */
export function sortedSet(items: readonly string[]): string[] | undefined {
  return items.length === 0 ? undefined : [...new Set(items)].sort();
}

export function sortedRecord<Value>(record: Readonly<Record<string, Value>>): Record<string, Value> | undefined {
  const entries = sortedEntries(record);
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

export function sortedEntries<Value>(record: Readonly<Record<string, Value>> = {}): [string, Value][] {
  return Object.entries(record).sort(([a], [b]) => compareText(a, b));
}
