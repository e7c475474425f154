/** `digest_batches` and `change-relay` as construct IDs: `DigestBatches`, `ChangeRelay`. */
export function idOf(...names: string[]): string {
  return names
    .flatMap((name) => name.split(/[-_]/))
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
}

/** Makes a value for each of the names. */
export function recordOf<Name extends string, Value>(
  names: readonly Name[],
  create: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, create(name)])) as Record<Name, Value>;
}
