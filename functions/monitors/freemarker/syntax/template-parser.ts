import { quote, TemplateSyntaxError } from '../errors.ts';
import { MAX_TEMPLATE_LENGTH } from '../limits.ts';
import type { Block, Expression, Statement, Template } from './ast.ts';
import * as definitions from './definition-directives.ts';
import { readInterpolation } from './expression-parser.ts';
import * as flow from './flow-directives.ts';
import { TagReader, type Tag } from './tag-reader.ts';
import * as text from './text-directives.ts';

const DIRECTIVES = new Map<string, (reader: TagReader, tag: Tag) => Statement>([
  ['if', flow.parseIf],
  ['switch', flow.parseSwitch],
  ['list', flow.parseList],
  ['items', flow.parseItems],
  ['sep', flow.parseSep],
  ['break', flow.parseBreak],
  ['continue', flow.parseContinue],
  ['attempt', flow.parseAttempt],
  ['stop', flow.parseStop],
  ['assign', (reader, tag) => definitions.parseAssignment(reader, tag, 'assign')],
  ['global', (reader, tag) => definitions.parseAssignment(reader, tag, 'global')],
  ['local', (reader, tag) => definitions.parseAssignment(reader, tag, 'local')],
  ['setting', definitions.parseSetting],
  ['macro', definitions.parseMacro],
  ['function', definitions.parseMacro],
  ['nested', definitions.parseNested],
  ['return', definitions.parseReturn],
  ['compress', text.parseCompress],
  ['noparse', text.parseNoParse],
  ['escape', text.parseEscape],
  ['noescape', text.parseNoEscape],
  ['t', text.trimming('trim-left', 'trim-right')],
  ['lt', text.trimming('trim-left')],
  ['rt', text.trimming('trim-right')],
  ['nt', text.trimming('no-trim')],
  ['flush', text.trimming()],
]);

const UNSUPPORTED_DIRECTIVES =
  /^(?:include|import|ftl|output[fF]ormat|auto[eE]sc|no[aA]uto[eE]sc|visit|recurse|fallback)$/;
const MARKUP_START = /[$#]\{|<#--|<\/?(?:#[A-Za-z_]|@)/g;
const BLOCK_END = /<\/(?:#[A-Za-z_]|@)|<#(?:else|else[iI]f|case|default|recover)(?![A-Za-z_])/y;

/** @throws TemplateSyntaxError with the line and column of the first fault. */
export function parseTemplate(source: string): Template {
  if (source.length > MAX_TEMPLATE_LENGTH) {
    throw new TemplateSyntaxError(
      `A template has at most ${MAX_TEMPLATE_LENGTH} characters`,
      source,
      MAX_TEMPLATE_LENGTH,
    );
  }
  const reader = new TagReader(source, parseBlock);
  const body = parseBlock(reader);
  if (!reader.scanner.isDone) throw reader.scanner.unexpected('text, or a tag that opens a directive');
  reader.whitespace.addBlock(body, source.length, true);
  reader.whitespace.strip();
  return { source, body, macros: reader.macros };
}

function parseBlock(reader: TagReader): Block {
  const block: Statement[] = [];
  while (!reader.scanner.isDone && !reader.scanner.peek(BLOCK_END)) block.push(parseStatement(reader));
  return block;
}

function parseStatement(reader: TagReader): Statement {
  const { scanner } = reader;
  const at = scanner.offset;
  if (scanner.read('<#--')) return parseComment(reader, at);
  if (scanner.read('<@')) return definitions.parseInvocation(reader, at);
  const tag = reader.open();
  if (tag) return parseDirective(reader, tag);
  return parsePrint(reader, at) ?? { kind: 'text', at, text: scanner.readUntil(MARKUP_START) };
}

function parseComment({ scanner }: TagReader, at: number): Statement {
  scanner.readUntil(/-->/g);
  if (!scanner.read('-->')) throw scanner.error('The comment has no -->', at);
  return { kind: 'comment', at };
}

function parseDirective(reader: TagReader, tag: Tag): Statement {
  const { name, at } = tag;
  const parse = DIRECTIVES.get(name);
  if (parse) return parse(reader, tag);
  if (UNSUPPORTED_DIRECTIVES.test(name))
    throw reader.scanner.error(`<#${name}> is not available in alert templates`, at);
  throw reader.scanner.error(`Unknown directive ${quote(name)}`, at);
}

function parsePrint(reader: TagReader, at: number): Statement | undefined {
  const written = readInterpolation(reader.scanner);
  if (!written) return undefined;
  reader.whitespace.markContent(at);
  reader.whitespace.markContent(reader.scanner.offset - 1);
  const value = reader.surroundings.escapes.reduce<Expression>(
    (inner, rule) => ({ kind: 'call', at: inner.at, target: rule, args: [inner] }),
    written,
  );
  return { kind: 'print', at, value };
}
