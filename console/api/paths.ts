export type Query = Readonly<Record<string, string | number | boolean | null | undefined>>;

/** A template tag that encodes each value, so that a name stays one segment whatever it holds. */
export function path(parts: TemplateStringsArray, ...values: readonly (string | number)[]): string {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

/** Leaves out what is empty. */
export function withQuery(base: string, query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    value == null || value === '' ? [] : [`${encodeURIComponent(name)}=${encodeURIComponent(value)}`],
  );
  return pairs.length === 0 ? base : `${base}?${pairs.join('&')}`;
}

/** The values of a pattern's holes, such as `{name}` in `linking/{name}/edit`, if the encoded path fits it. */
export function matchPath(pattern: string, encoded: string): string[] | undefined {
  const parts = pattern.split('/');
  const segments = encoded.split('/');
  const isHole = (i: number): boolean => parts[i]?.startsWith('{') ?? false;
  if (parts.length !== segments.length || !parts.every((part, i) => isHole(i) || part === segments[i]))
    return undefined;
  // The server has already refused a path that does not decode.
  return segments.filter((_, i) => isHole(i)).map(decodeURIComponent);
}
