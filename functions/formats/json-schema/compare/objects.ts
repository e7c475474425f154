import type { ObjectNode, SchemaNode } from '../model/nodes.ts';
import type { Comparer, Pair } from './comparer.ts';
import { acceptsAnyExtra, compareExtras, coverOf } from './content-model.ts';
import { at, type Cause, type EntryProblem, type Location } from './mismatch.ts';
import { compareBounds } from './scalars.ts';

export function compareObjects(comparer: Comparer, pair: Pair<ObjectNode>): void {
  const names = comparer.namesIn(pair.writer.properties, pair.reader.properties);
  for (const name of names) compareRequirement(comparer, pair, name);
  for (const name of names) {
    const [writer, reader] = [pair.writer.properties.get(name), pair.reader.properties.get(name)];
    if (writer && reader) comparer.compare(writer, reader, at(pair.location, 'properties', name));
    else if (writer) checkWriterOnlyProperty(comparer, pair, name, writer);
    else if (reader) checkReaderOnlyProperty(comparer, pair, name, reader);
  }
  compareDependentNames(comparer, pair);
  compareDependentSchemas(comparer, pair);
  compareExtras(comparer, pair, 'Properties');
  compareBounds(comparer, pair, ['maxProperties', 'minProperties']);
}

function compareRequirement(comparer: Comparer, { writer, reader, location }: Pair<ObjectNode>, name: string): void {
  if (!reader.required.has(name) || writer.required.has(name) || !writer.properties.has(name)) return;
  const property = reader.properties.get(name);
  if (property !== undefined && !property.annotations?.hasDefault) {
    comparer.report('REQUIRED_ATTRIBUTE_ADDED', at(location, 'required', name), {
      kind: 'required',
      property,
      inWriter: 'optional',
    });
  }
}

function checkWriterOnlyProperty(comparer: Comparer, pair: Pair<ObjectNode>, name: string, property: SchemaNode): void {
  if (isOpen(pair.reader)) return;

  const location = at(pair.location, 'properties', name);
  const report = (errorType: string, problem: EntryProblem): void =>
    comparer.reportIfStrict(errorType, location, { kind: 'entry', onlyIn: 'writer', problem });
  const cover = coverOfName(comparer, pair.reader, name);
  if (cover === undefined) {
    if (property.kind !== 'false') report('PROPERTY_REMOVED_FROM_CLOSED_CONTENT_MODEL', 'closed');
  } else if (!comparer.compare(property, cover, location)) {
    report('PROPERTY_REMOVED_NOT_COVERED_BY_PARTIALLY_OPEN_CONTENT_MODEL', 'uncovered');
  }
}

function checkReaderOnlyProperty(comparer: Comparer, pair: Pair<ObjectNode>, name: string, property: SchemaNode): void {
  const location = at(pair.location, 'properties', name);
  const isRequired = pair.reader.required.has(name);
  if (isOpen(pair.writer)) return checkPropertyAgainstOpenWriter(comparer, property, isRequired, location);

  const cover = coverOfName(comparer, pair.writer, name);
  if (cover !== undefined && !comparer.compare(cover, property, location)) {
    const cause: Cause = { kind: 'entry', onlyIn: 'reader', problem: 'uncovered' };
    comparer.reportIfStrict('PROPERTY_ADDED_NOT_COVERED_BY_PARTIALLY_OPEN_CONTENT_MODEL', location, cause);
  }
  if (isRequired && !property.annotations?.hasDefault) {
    const cause: Cause = { kind: 'required', property, inWriter: 'absent' };
    comparer.report('REQUIRED_PROPERTY_ADDED_TO_UNOPEN_CONTENT_MODEL', location, cause);
  }
}

/** The writer's data may already hold anything under this name. */
function checkPropertyAgainstOpenWriter(
  comparer: Comparer,
  property: SchemaNode,
  isRequired: boolean,
  location: Location,
): void {
  if (property.kind === 'any') return;
  if (isRequired && !property.annotations?.hasDefault) {
    const cause: Cause = { kind: 'required', property, inWriter: 'unlisted' };
    return comparer.report('REQUIRED_PROPERTY_ADDED_TO_OPEN_CONTENT_MODEL', location, cause);
  }
  const errorType = isRequired
    ? 'REQUIRED_PROPERTY_WITH_DEFAULT_ADDED_TO_OPEN_CONTENT_MODEL'
    : 'OPTIONAL_PROPERTY_ADDED_TO_OPEN_CONTENT_MODEL';
  comparer.reportIfStrict(errorType, location, { kind: 'entry', onlyIn: 'reader', problem: 'open' });
}

function isOpen(object: ObjectNode): boolean {
  return object.patternProperties.size === 0 && acceptsAnyExtra(object);
}

function coverOfName(comparer: Comparer, object: ObjectNode, name: string): SchemaNode | undefined {
  for (const [pattern, schema] of object.patternProperties) if (comparer.patterns.matches(pattern, name)) return schema;
  return coverOf(object);
}

function compareDependentNames(comparer: Comparer, { writer, reader, location }: Pair<ObjectNode>): void {
  for (const name of comparer.namesIn(writer.dependentNames, reader.dependentNames)) {
    const promised = writer.dependentNames.get(name);
    const demanded = [...(reader.dependentNames.get(name) ?? [])];
    comparer.budget.spend(demanded.length + (promised?.size ?? 0));
    const sharedCount = demanded.filter((other) => promised?.has(other)).length;
    if (sharedCount === demanded.length) continue;

    const change = sharedCount === promised?.size ? 'EXTENDED' : 'CHANGED';
    comparer.report(`DEPENDENCY_ARRAY_${promised ? change : 'ADDED'}`, at(location, 'dependencies', name), {
      kind: 'keyword',
      keyword: 'the dependency list',
      writer: promised && [...promised],
      reader: demanded,
    });
  }
}

function compareDependentSchemas(comparer: Comparer, pair: Pair<ObjectNode>): void {
  for (const name of comparer.namesIn(pair.writer.dependentSchemas, pair.reader.dependentSchemas)) {
    const [writer, reader] = [pair.writer.dependentSchemas.get(name), pair.reader.dependentSchemas.get(name)];
    const location = at(pair.location, 'dependencies', name);
    if (writer && reader) comparer.compare(writer, reader, location);
    else if (reader) {
      comparer.report('DEPENDENCY_SCHEMA_ADDED', location, { kind: 'subschema', keyword: 'the dependency', reader });
    }
  }
}
