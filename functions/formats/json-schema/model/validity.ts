/** The checks on one schema object's own keywords. There is no check against a meta-schema. */

import type { JsonObject } from '../../exact-json.ts';
import { InvalidSchemaError } from '../../format.ts';
import { declaredDraft, type Draft, idKeyword, KEYWORDS } from '../keywords.ts';
import { quote, shorten } from '../phrases.ts';
import type { Located } from '../refs/document.ts';
import { isLegalUri } from '../refs/uri.ts';
import { findRegexFault } from '../regex/java-syntax.ts';
import { objectAt, stringAt } from '../text.ts';

/** A classic draft ignores everything else beside a `$ref`. */
const READ_BESIDE_CLASSIC_REF = new Set(['$ref', '$id', 'id', 'title', 'description', 'readOnly', 'writeOnly']);

export function invalidAt(path: string, fault: string): InvalidSchemaError {
  return new InvalidSchemaError(`Invalid JSON Schema at ${shorten(path)}: ${fault}`);
}

export function checkKeywords(schema: JsonObject, { scope }: Located, path: string): void {
  const { draft, root } = scope.document;
  const isRefOnly = draft !== 'modern' && schema.has('$ref');

  for (const [keyword, value] of schema) {
    const shape = KEYWORDS[draft].get(keyword)?.shape;
    if (shape === undefined || (isRefOnly && !READ_BESIDE_CLASSIC_REF.has(keyword))) continue;
    if (!shape.accepts(value)) throw invalidAt(path, `${keyword} must be ${shape.expected}, not ${quote(value)}`);
  }
  checkUris(schema, draft, path);
  if (!isRefOnly) checkPatterns(schema, path);

  if (draft === 'modern' && schema !== root.json && schema.has('$schema') && declaredDraft(schema) !== 'modern') {
    throw invalidAt(path, 'a nested $schema must name draft 2019-09 or 2020-12, as the root does');
  }
}

function checkUris(schema: JsonObject, draft: Draft, path: string): void {
  for (const keyword of ['$ref', '$dynamicRef', idKeyword(draft)]) {
    const uri = KEYWORDS[draft].has(keyword) ? stringAt(schema, keyword) : undefined;
    if (uri !== undefined && !isLegalUri(uri)) {
      throw invalidAt(path, `${keyword} ${quote(uri)} is not a legal URI; percent-encode characters such as spaces`);
    }
  }
}

function checkPatterns(schema: JsonObject, path: string): void {
  for (const pattern of [stringAt(schema, 'pattern'), ...objectAt(schema, 'patternProperties').keys()]) {
    if (pattern === undefined) continue;
    const fault = findRegexFault(pattern);
    if (fault !== undefined) throw invalidAt(path, `the pattern ${quote(pattern)} is not a Java regex: ${fault}`);
  }
}
