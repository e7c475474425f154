/** What objects and arrays have in common: how they treat the entries that they do not name. */

import type { ContentModel, SchemaNode } from '../model/nodes.ts';
import type { Comparer, Pair } from './comparer.ts';
import { at } from './mismatch.ts';
import { errorTypeOf } from './scalars.ts';

export function acceptsAnyExtra({ additional, unevaluated }: ContentModel): boolean {
  return additional === undefined && (unevaluated === undefined || unevaluated.kind === 'any');
}

/** The schema that unnamed entries must match. There is none if they are all accepted or all refused. */
export function coverOf({ additional, unevaluated }: ContentModel): SchemaNode | undefined {
  const cover = additional ?? (unevaluated?.kind === 'any' ? undefined : unevaluated);
  return cover?.kind === 'false' ? undefined : cover;
}

export function compareExtras(comparer: Comparer, pair: Pair<ContentModel>, entries: 'Properties' | 'Items'): void {
  for (const slot of ['additional', 'unevaluated'] as const) {
    const [writer, reader] = [pair.writer[slot], pair.reader[slot]];
    if (reader === undefined || writer?.kind === 'false') continue;

    const keyword = slot + entries;
    const location = at(pair.location, keyword);
    const isNewlyLimited = slot === 'unevaluated' && writer?.kind === 'any' && reader.kind !== 'any';
    if (writer !== undefined && reader.kind !== 'false' && !isNewlyLimited) {
      comparer.compare(writer, reader, location);
      continue;
    }
    const errorType = errorTypeOf(keyword, reader.kind === 'false' ? 'REMOVED' : 'NARROWED');
    const report = entries === 'Properties' ? 'reportIfStrict' : 'report';
    const asWritten = slot === 'additional' ? pair.reader.additionalKeyword : keyword;
    comparer[report](errorType, location, { kind: 'subschema', keyword: asWritten, writer, reader });
  }
}
