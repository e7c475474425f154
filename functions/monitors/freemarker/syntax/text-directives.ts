/** Directives that shape the text inside or around them. */

import type { Expression, Statement, Text } from './ast.ts';
import type { Tag, TagReader } from './tag-reader.ts';
import type { Mark } from './whitespace.ts';

/** A directive that prints nothing, and gives its line these marks. */
export function marking(...marks: Mark[]): (reader: TagReader, tag: Tag) => Statement {
  return (reader, { at }) => {
    reader.end();
    for (const mark of marks) reader.whitespace.mark(mark, at);
    return { kind: 'nothing', at };
  };
}

export function parseCompress(reader: TagReader, tag: Tag): Statement {
  return { kind: 'compress', at: tag.at, body: reader.enclosed(tag) };
}

export function parseNoParse(reader: TagReader, tag: Tag): Statement {
  const { scanner } = reader;
  scanner.expect('>');
  const text: Text = { kind: 'text', at: scanner.offset, text: scanner.readUntil(/<\/#no[pP]arse\s*>/g) };
  reader.close(tag);
  return text;
}

export function parseEscape(reader: TagReader, tag: Tag): Statement {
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
