/** Directives that define and use variables, settings, macros and functions. */

import Big from 'big.js';
import { quote } from '../errors.ts';
import { SETTINGS } from '../format/settings.ts';
import type { Arguments, AssignmentScope, Expression, Macro, Parameter, Statement } from './ast.ts';
import { ExpressionParser } from './expression-parser.ts';
import type { Scanner } from './scanner.ts';
import type { Tag, TagReader } from './tag-reader.ts';

const TAG_END = /\/?>/y;
const EQUALS = /=(?!=)/y;

export function parseAssignment(reader: TagReader, tag: Tag, scope: AssignmentScope): Statement {
  const { scanner } = reader;
  if (scope === 'local') reader.require(reader.surroundings.routine !== undefined, tag, '<#macro> or <#function>');
  const name = reader.variableName();
  if (scanner.sees(/>/y)) {
    return { kind: 'capture', at: tag.at, scope, name, body: reader.whitespace.apart(() => reader.enclosed(tag)) };
  }

  const values = [[name, assignedValue(reader, name)] as const];
  while (!scanner.sees(TAG_END)) {
    scanner.accept(',');
    const next = reader.variableName();
    values.push([next, assignedValue(reader, next)]);
  }
  reader.end();
  return { kind: 'assign', at: tag.at, scope, values };
}

/** `n += 2` is read as `n = n + 2`, and `n++` as `n = +n + 1`. */
function assignedValue({ scanner, expressions }: TagReader, name: string): Expression {
  const at = scanner.skipSpace();
  const written = scanner.expect(/[-+*/%]?=|\+\+|--/y, '"="');
  const operator = (['+', '-', '*', '/', '%'] as const).find((sign) => written.startsWith(sign));
  if (!operator) return expressions.parse();

  const old: Expression = { kind: 'variable', at, name };
  if (written.endsWith('=')) return { kind: 'binary', at, operator, left: old, right: expressions.parse() };
  const left: Expression = { kind: 'unary', at, operator: '+', operand: old };
  return { kind: 'binary', at, operator, left, right: { kind: 'literal', at, value: new Big(1) } };
}

export function parseSetting(reader: TagReader, { at }: Tag): Statement {
  const name = reader.scanner.snakeCase(reader.scanner.expectName());
  if (!SETTINGS.has(name)) throw reader.scanner.error(`Unknown setting ${quote(name)}`, at);
  reader.scanner.expect('=');
  const value = reader.expressions.parse();
  reader.end();
  return { kind: 'setting', at, name, value };
}

export function parseMacro(reader: TagReader, tag: Tag): Statement {
  if (reader.surroundings.routine) throw reader.scanner.error('Macros and functions cannot be nested', tag.at);
  const isFunction = tag.name === 'function';
  const name = reader.variableName();
  const signature = parseParameters(reader);
  const routine = isFunction ? 'function' : 'macro';
  const body = reader.whitespace.apart(() =>
    reader.enclosed(tag, { routine, inLoop: false, inSwitch: false, listing: undefined }),
  );
  const macro: Macro = { kind: 'macro', at: tag.at, isFunction, name, ...signature, body };
  reader.macros.push(macro);
  return macro;
}

function parseParameters({ scanner, expressions }: TagReader): Pick<Macro, 'parameters' | 'rest'> {
  const isBracketed = scanner.accept('(') !== undefined;
  const parameters: Parameter[] = [];
  let rest: string | undefined;
  while (rest === undefined && !scanner.sees(/[)>]/y)) {
    const name = scanner.expectName('a parameter');
    if (scanner.accept('...')) rest = name;
    else if (scanner.accept('=')) parameters.push({ name, fallback: expressions.parse() });
    else if (parameters.at(-1)?.fallback) throw scanner.error('Parameters without a default must come first');
    else parameters.push({ name, fallback: undefined });
    scanner.accept(',');
  }
  if (isBracketed) scanner.expect(')');
  return { parameters, rest };
}

/** What follows `<@`. */
export function parseInvocation(reader: TagReader, at: number): Statement {
  const { scanner } = reader;
  const name = scanner.expectName('the name of a macro');
  const args = parseArguments(scanner);
  const names = scanner.accept(';') ? reader.names() : [];
  const invocation = { kind: 'invoke', at, target: { kind: 'variable', at, name }, args, names } as const;
  if (scanner.accept('/>')) return { ...invocation, body: [] };

  const body = reader.body();
  if (!scanner.peek(/<\/@/y)) throw scanner.unexpected(`</@${name}>`);
  scanner.read('</@');
  if ((scanner.acceptName() ?? name) !== name) throw scanner.error(`Expected </@${name}>`);
  scanner.expect('>');
  if (name === 'compress') return { kind: 'compress', at, singleLine: args.named.get('single_line'), body };
  return { ...invocation, body };
}

function parseArguments(scanner: Scanner): Arguments {
  const named = new Map<string, Expression>();
  while (scanner.seesNameBefore(EQUALS)) {
    const name = scanner.expectName();
    scanner.expect('=');
    named.set(name, new ExpressionParser(scanner, 'named-arguments').parse());
    scanner.accept(',');
  }
  return { named, positional: named.size > 0 ? [] : new ExpressionParser(scanner, 'tag').parseList() };
}

export function parseNested(reader: TagReader, tag: Tag): Statement {
  reader.require(reader.surroundings.routine === 'macro', tag, '<#macro>');
  const args = reader.expressions.parseList();
  reader.end();
  return { kind: 'nested', at: tag.at, args };
}

export function parseReturn(reader: TagReader, tag: Tag): Statement {
  const value = reader.expressions.parseOptional();
  const routine = value ? 'function' : 'macro';
  reader.require(reader.surroundings.routine === routine, tag, `<#${routine}> when it has ${value ? 'a' : 'no'} value`);
  reader.end();
  return { kind: 'return', at: tag.at, value };
}
