import type { ArrayNode, SchemaNode } from '../model/nodes.ts';
import type { Comparer, Pair } from './comparer.ts';
import { acceptsAnyExtra, compareExtras, coverOf } from './content-model.ts';
import { at, type EntryProblem, type Location } from './mismatch.ts';
import { compareBounds, reportKeyword } from './scalars.ts';

export function compareArrays(comparer: Comparer, pair: Pair<ArrayNode>): void {
  const { writer, reader } = pair;
  if (reader.list !== undefined) {
    const location = at(pair.location, 'items');
    if (writer.list !== undefined) comparer.compare(writer.list, reader.list, location);
    else comparer.report('SCHEMA_ADDED', location, { kind: 'subschema', keyword: 'items', reader: reader.list });
  }
  compareTuples(comparer, pair);
  compareExtras(comparer, pair, 'Items');
  compareBounds(comparer, pair, ['maxItems', 'minItems']);
  if (reader.hasUniqueItems && !writer.hasUniqueItems) {
    reportKeyword(comparer, 'uniqueItems', 'ADDED', { ...pair, writer: undefined, reader: true });
  }
  compareBounds(comparer, pair, ['maxContains', 'minContains']);
}

function compareTuples(comparer: Comparer, pair: Pair<ArrayNode>): void {
  const length = Math.max(pair.writer.tuple.length, pair.reader.tuple.length);
  comparer.budget.spend(length);
  for (let index = 0; index < length; index += 1) {
    const [writer, reader] = [pair.writer.tuple[index], pair.reader.tuple[index]];
    const location = at(pair.location, 'items', index);
    if (writer && reader) comparer.compare(writer, reader, location);
    else if (writer) checkWriterOnlyItem(comparer, writer, pair.reader, location);
    else if (reader) checkReaderOnlyItem(comparer, pair.writer, reader, location);
  }
}

function checkWriterOnlyItem(comparer: Comparer, item: SchemaNode, reader: ArrayNode, location: Location): void {
  const report = (errorType: string, problem: EntryProblem): void =>
    comparer.report(errorType, location, { kind: 'entry', onlyIn: 'writer', problem });
  const cover = coverOf(reader);
  if (cover === undefined) {
    if (!acceptsAnyExtra(reader) && item.kind !== 'false') report('ITEM_REMOVED_FROM_CLOSED_CONTENT_MODEL', 'closed');
  } else if (!comparer.compare(item, cover, location)) {
    report('ITEM_REMOVED_NOT_COVERED_BY_PARTIALLY_OPEN_CONTENT_MODEL', 'uncovered');
  }
}

function checkReaderOnlyItem(comparer: Comparer, writer: ArrayNode, item: SchemaNode, location: Location): void {
  const report = (errorType: string, problem: EntryProblem): void =>
    comparer.report(errorType, location, { kind: 'entry', onlyIn: 'reader', problem });
  const cover = coverOf(writer);
  if (cover === undefined) {
    if (acceptsAnyExtra(writer) && item.kind !== 'any') report('ITEM_ADDED_TO_OPEN_CONTENT_MODEL', 'open');
  } else if (!comparer.compare(cover, item, location)) {
    report('ITEM_ADDED_NOT_COVERED_BY_PARTIALLY_OPEN_CONTENT_MODEL', 'uncovered');
  }
}
