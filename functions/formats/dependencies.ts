import type { Dependency, SchemaSource } from './format.ts';

/** All direct and indirect references, each before its users. Of several with one name, the first met counts. */
export function transitiveDependencies(source: SchemaSource): Dependency[] {
  const seen = new Set<string>();
  const ordered: Dependency[] = [];
  const visit = (dependency: Dependency): void => {
    if (seen.has(dependency.name)) return;
    seen.add(dependency.name);
    dependency.references.forEach(visit);
    ordered.push(dependency);
  };
  source.references.forEach(visit);
  return ordered;
}
