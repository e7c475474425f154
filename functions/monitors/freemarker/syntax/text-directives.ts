/** Directives that shape the text inside or around them. */

import { MAX_NESTED_ESCAPES } from '../limits.ts';
import type { Expression, Statement, Text, Trim } from './ast.ts';
import type { Tag, TagReader } from './tag-reader.ts';

/** A directive that prints nothing, and asks this of its line. */
export function trimming(...trims: Trim[]): (reader: TagReader, tag: Tag) => Statement {
  return (reader, { at }) => {
    reader.end();
    return { kind: 'trim', at, trims };
  };
}

export function parseCompress(reader: TagReader, tag: Tag): Statement {
  return { kind: 'compress', at: tag.at, singleLine: undefined, body: reader.enclosed(tag) };
}

export function parseNoParse(reader: TagReader, tag: Tag): Statement {
  const { scanner } = reader;
  scanner.expect('>');
  const text: Text = { kind: 'text', at: scanner.offset, text: scanner.readUntil(/<\/#no[pP]arse\s*>/g) };
  reader.close(tag);
  return text;
}

export function parseEscape(reader: TagReader, tag: Tag): Statement {
  if (reader.surroundings.escapes.length >= MAX_NESTED_ESCAPES) {
    throw reader.scanner.error(`<#escape> nests more than ${MAX_NESTED_ESCAPES} levels deep`, tag.at);
  }
  const parameter = reader.scanner.expectName();
  reader.scanner.expect(/as\b/y, '"as"');
  const rule: Expression = { kind: 'lambda', at: tag.at, parameter, body: reader.expressions.parse() };
  return { kind: 'block', at: tag.at, body: reader.enclosed(tag, { escapes: [rule, ...reader.surroundings.escapes] }) };
}

export function parseNoEscape(reader: TagReader, tag: Tag): Statement {
  const { escapes } = reader.surroundings;
  reader.require(escapes.length > 0, tag, '<#escape>');
  return { kind: 'block', at: tag.at, body: reader.enclosed(tag, { escapes: escapes.slice(1) }) };
}
