/** The order of precedence, for Weir's settings and for Kafka's alike. */

/** One place where values can be given. */
export interface Level<Source, Given> {
  readonly source: Source;
  readonly values: Pick<ReadonlyMap<string, Given>, 'get'>;
}

export type Layer<Source, Given> = Given & { readonly name: string; readonly source: Source };

/**
 * Every value that a setting has, the one in force first. A level beats those after it, and within a level a name
 * beats the synonyms after it.
 */
export function layersOf<Source, Given extends object>(
  names: readonly string[],
  levels: readonly Level<Source, Given>[],
): Layer<Source, Given>[] {
  return levels.flatMap(({ source, values }) =>
    names.flatMap((name) => {
      const given = values.get(name);
      return given ? [{ ...given, name, source }] : [];
    }),
  );
}
