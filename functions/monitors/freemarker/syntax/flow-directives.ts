/** Directives that choose and repeat. */

import type { Branch, Statement } from './ast.ts';
import type { Tag, TagReader } from './tag-reader.ts';

const AS = /as\b/y;

export function parseIf(reader: TagReader, tag: Tag): Statement {
  const branches: Branch[] = [];
  do branches.push({ test: reader.expressions.parse(), body: reader.body() });
  while (reader.open('elseif'));
  if (openElse(reader)) branches.push({ test: undefined, body: reader.body() });
  reader.close(tag);
  return { kind: 'if', at: tag.at, branches };
}

function openElse(reader: TagReader): boolean {
  if (!reader.open('else')) return false;
  if (reader.scanner.sees(/if\b/y)) throw reader.scanner.error('Write <#elseif> as one word');
  reader.scanner.accept('/');
  return true;
}

export function parseSwitch(reader: TagReader, tag: Tag): Statement {
  const value = reader.expressions.parse();
  reader.scanner.expect('>');
  reader.scanner.skipSpace();

  const branches: Branch[] = [];
  let hasDefault = false;
  for (;;) {
    if (reader.open('case')) {
      branches.push({ test: reader.expressions.parse(), body: reader.body({ inSwitch: true }) });
    } else if (!hasDefault && reader.open('default')) {
      hasDefault = true;
      branches.push({ test: undefined, body: reader.body({ inSwitch: true }) });
    } else break;
  }
  reader.close(tag);
  return { kind: 'switch', at: tag.at, value, branches };
}

export function parseList(reader: TagReader, tag: Tag): Statement {
  const source = reader.expressions.parse();
  const names = reader.scanner.accept(AS) ? loopNames(reader) : [];
  const listing = names.length === 0 ? { hasItems: false } : undefined;
  const body = reader.body(listing ? { listing } : { listing, inLoop: true });
  const otherwise = openElse(reader) ? reader.body() : [];
  reader.close(tag);
  if (listing?.hasItems === false) throw reader.scanner.error('<#list> needs "as", or <#items> inside it', tag.at);
  return { kind: 'list', at: tag.at, source, names, body, otherwise };
}

export function parseItems(reader: TagReader, tag: Tag): Statement {
  const { listing } = reader.surroundings;
  reader.require(listing !== undefined, tag, 'a <#list> that has no "as"');
  if (listing) listing.hasItems = true;
  reader.scanner.expect(AS, '"as"');
  const names = loopNames(reader);
  return { kind: 'items', at: tag.at, names, body: reader.enclosed(tag, { inLoop: true, listing: undefined }) };
}

function loopNames(reader: TagReader): string[] {
  const names = reader.names();
  if (names.length > 2 || names[0] === names[1])
    throw reader.scanner.error('A loop names an item, or a key and a value');
  return names;
}

export function parseSep(reader: TagReader, tag: Tag): Statement {
  reader.require(reader.surroundings.inLoop, tag, '<#list … as …> or <#items>');
  const body = reader.body();
  reader.acceptClose('sep');
  return { kind: 'sep', at: tag.at, body };
}

export function parseBreak(reader: TagReader, tag: Tag): Statement {
  reader.require(reader.surroundings.inLoop || reader.surroundings.inSwitch, tag, 'a loop or <#switch>');
  reader.end();
  return { kind: 'break', at: tag.at };
}

export function parseContinue(reader: TagReader, tag: Tag): Statement {
  reader.require(reader.surroundings.inLoop, tag, 'a loop');
  reader.end();
  return { kind: 'continue', at: tag.at };
}

export function parseAttempt(reader: TagReader, tag: Tag): Statement {
  const body = reader.body();
  if (!reader.open('recover')) throw reader.scanner.unexpected('<#recover>');
  const recovery = reader.body();
  if (!reader.acceptClose('recover')) reader.close(tag);
  return { kind: 'attempt', at: tag.at, body, recovery };
}

export function parseStop(reader: TagReader, { at }: Tag): Statement {
  const value = reader.expressions.parseOptional();
  reader.end();
  return { kind: 'stop', at, value };
}
