import Big from 'big.js';
import { BUILTINS, UNSUPPORTED_BUILTINS } from '../builtins/index.ts';
import { quote } from '../errors.ts';
import { MAX_DIGITS } from '../limits.ts';
import { SPECIAL_VARIABLES } from '../runtime/special-variables.ts';
import type { BinaryOperator, Expression } from './ast.ts';
import type { Scanner } from './scanner.ts';
import { acceptString } from './string-literal.ts';

/** Unless `enclosed`, a bare `>` ends the tag. Among `named-arguments`, a `!` before a space has no default. */
export type Place = 'tag' | 'named-arguments' | 'enclosed';

const OPERATORS = new Map<string, BinaryOperator>([
  ...(['==', '!=', '<', '<=', '>', '>=', '+', '-', '*', '/', '%', '&&', '||'] as const).map((op) => [op, op] as const),
  ...Object.entries({ '=': '==', '|': '||', '&': '&&', and: '&&', '&amp;&amp;': '&&' } as const),
  ...Object.entries({ lt: '<', lte: '<=', '&lt;': '<', '&lt;=': '<=' } as const),
  ...Object.entries({ gt: '>', gte: '>=', '&gt;': '>', '&gt;=': '>=' } as const),
]);

const OR = /\|\|?/y;
const AND = /&amp;&amp;|&&?|\\and/y;
const EQUALITY = /==?|!=/y;
const ORDER_IN_TAG = /<=?|&[lg]t;=?|\\?[lg]te?\b/y;
const ORDER = /[<>]=?|&[lg]t;=?|\\?[lg]te?\b/y;
const SUM = /\+(?![+=])|-(?![-=>])/y;
const PRODUCT = /[*%](?!=)|\/(?![>=])/y;
const LAMBDA_START = /(?:[\p{L}\d_]+|\(\s*[\p{L}\d_]+\s*\))\s*-(?:>|&gt;)/uy;
const ARROW = /\)?\s*-(?:>|&gt;)/y;
const KEYWORD = /(?:as|in|using|[lg]te?)(?![\p{L}\p{N}_$@\\])/uy;
const OPERAND_START = /[\p{L}\d_$@"'([{+-]|\\[-.:#]|!(?!=)|\.(?!\.)/uy;
const INTERPOLATION_START = /[$#]\{/g;

export class ExpressionParser {
  readonly #scanner: Scanner;
  readonly #place: Place;

  constructor(scanner: Scanner, place: Place) {
    this.#scanner = scanner;
    this.#place = place;
  }

  parse(): Expression {
    return this.#scanner.nested(() => this.#chain(OR, () => this.#chain(AND, () => this.#equality())));
  }

  parseOptional(): Expression | undefined {
    return this.#seesOperand() ? this.parse() : undefined;
  }

  /** Any number of expressions. As in FreeMarker, the commas between them may be left out. */
  parseList(): Expression[] {
    const items: Expression[] = [];
    while (this.#seesOperand() || (items.length > 0 && this.#scanner.accept(','))) items.push(this.parse());
    return items;
  }

  #seesOperand(): boolean {
    return this.#scanner.sees(OPERAND_START) && !this.#scanner.sees(KEYWORD);
  }

  #chain(operators: RegExp, operand: () => Expression, most = Infinity): Expression {
    let left = operand();
    for (let count = 0; count < most; count += 1) {
      const operator = OPERATORS.get(this.#scanner.accept(operators)?.replace('\\', '') ?? '');
      if (!operator) break;
      left = { kind: 'binary', at: left.at, operator, left, right: operand() };
    }
    return left;
  }

  #equality(): Expression {
    const order = this.#place === 'enclosed' ? ORDER : ORDER_IN_TAG;
    return this.#chain(EQUALITY, () => this.#chain(order, () => this.#range(), 1), 1);
  }

  #range(): Expression {
    const start = this.#sum();
    const dots = this.#scanner.accept(/\.\.[<!*]?/y);
    if (!dots) return start;
    const operator = dots === '..' || dots === '..*' ? dots : '..<';
    const end = operator === '..' && !this.#seesOperand() ? undefined : this.#sum();
    return { kind: 'range', at: start.at, operator, start, end };
  }

  #sum(): Expression {
    return this.#chain(SUM, () => this.#chain(PRODUCT, () => this.#unary()));
  }

  #unary(): Expression {
    const at = this.#scanner.skipSpace();
    const operator = (['!', '-', '+'] as const).find((sign) => this.#scanner.read(sign));
    if (operator === '!') return { kind: 'unary', at, operator, operand: this.#scanner.nested(() => this.#unary()) };
    return operator ? { kind: 'unary', at, operator, operand: this.#postfixed() } : this.#postfixed();
  }

  #postfixed(): Expression {
    let target = this.#atom();
    for (let next = this.#postfix(target); next; next = this.#postfix(target)) target = next;
    return target;
  }

  #postfix(target: Expression): Expression | undefined {
    const scanner = this.#scanner;
    const { at } = target;
    const key = this.#key();
    if (key) return { kind: 'member', at, target, key };
    if (scanner.read('(')) return { kind: 'call', at, target, args: this.#arguments() };
    if (scanner.read('??')) return { kind: 'exists', at, target };
    if (scanner.read('?')) return this.#builtin(target);
    if (!scanner.read(/!(?!=)/y)) return undefined;
    const endsHere = this.#place === 'named-arguments' && scanner.peek(/\s/y);
    return { kind: 'default', at, target, fallback: endsHere ? undefined : this.parseOptional() };
  }

  /** `.name` or `[expression]`. */
  #key(): Expression | undefined {
    const scanner = this.#scanner;
    const at = scanner.skipSpace();
    if (scanner.read(/\.(?!\.)/y)) return { kind: 'literal', at, value: scanner.expectName() };
    return scanner.read('[') ? this.#before(']', this.parse()) : undefined;
  }

  #arguments(): Expression[] {
    const scanner = this.#scanner;
    const inner = new ExpressionParser(scanner, 'enclosed');
    if (!scanner.sees(LAMBDA_START)) return this.#before(')', inner.parseList());
    const at = scanner.offset;
    scanner.accept('(');
    const parameter = scanner.expectName();
    scanner.expect(ARROW, '"->"');
    return this.#before(')', [{ kind: 'lambda', at, parameter, body: inner.parse() }]);
  }

  #builtin(target: Expression): Expression {
    const scanner = this.#scanner;
    const at = scanner.skipSpace();
    const written = scanner.expectName('the name of a built-in (a choice is written c?then(a, b))');
    const name = scanner.snakeCase(written);
    const builtin = BUILTINS.get(name);
    if (UNSUPPORTED_BUILTINS.has(name)) throw scanner.error(`?${written} is not available in alert templates`, at);
    if (!builtin) throw scanner.error(`Unknown built-in ${quote(written)}`, at);

    const [least, most] = builtin.arity;
    const key = builtin.takesKey ? this.#key() : undefined;
    const args = key ? [key] : most > 0 && scanner.accept('(') ? this.#arguments() : [];
    if (args.length < least || args.length > most) {
      const wanted = args.length < least ? `at least ${least}` : `at most ${most}`;
      throw scanner.error(`?${written} has ${args.length} arguments, but takes ${wanted}`, at);
    }
    return { kind: 'builtin', at: target.at, target, name, args };
  }

  #atom(): Expression {
    const scanner = this.#scanner;
    const at = scanner.skipSpace();
    if (scanner.peek(/[$#]\{/y)) throw scanner.error('${…} belongs in text: here, write the expression without it');
    if (scanner.read('(')) {
      return { kind: 'group', at, inner: this.#before(')', new ExpressionParser(scanner, 'enclosed').parse()) };
    }
    if (scanner.read('[')) return { kind: 'sequence', at, items: this.#before(']', this.parseList()) };
    if (scanner.read('{')) return { kind: 'hash', at, entries: this.#entries() };
    if (scanner.read('.')) return this.#specialVariable(at);
    return this.#number(at) ?? this.#string(at) ?? this.#word(at);
  }

  #entries(): [Expression, Expression][] {
    const entries: [Expression, Expression][] = [];
    if (this.#scanner.accept('}')) return entries;
    do {
      const key = this.parse();
      this.#scanner.expect(/[:,]/y, '":"');
      entries.push([key, this.parse()]);
    } while (this.#scanner.accept(','));
    return this.#before('}', entries);
  }

  #specialVariable(at: number): Expression {
    const name = this.#scanner.snakeCase(this.#scanner.expectName());
    if (!SPECIAL_VARIABLES.has(name)) throw this.#scanner.error(`Unknown special variable ${quote(`.${name}`)}`, at);
    return { kind: 'special', at, name };
  }

  #number(at: number): Expression | undefined {
    const digits = this.#scanner.read(/\d+(?:\.\d+)?/y);
    if (digits === undefined) return undefined;
    if (digits.length > MAX_DIGITS) throw this.#scanner.error(`A number has at most ${MAX_DIGITS} digits`, at);
    return { kind: 'literal', at, value: new Big(digits) };
  }

  #string(at: number): Expression | undefined {
    const literal = acceptString(this.#scanner);
    if (!literal?.hasInterpolation) return literal && { kind: 'literal', at, value: literal.value };

    const inner = this.#scanner.inside(literal.value, at);
    const parts: Expression[] = [];
    while (!inner.isDone) {
      parts.push(readInterpolation(inner) ?? { kind: 'literal', at, value: inner.readUntil(INTERPOLATION_START) });
    }
    return { kind: 'interpolated', at, parts };
  }

  #word(at: number): Expression {
    if (this.#scanner.sees(KEYWORD)) throw this.#scanner.unexpected('an expression');
    const name = this.#scanner.expectName('an expression');
    if (name === 'true' || name === 'false') return { kind: 'literal', at, value: name === 'true' };
    return { kind: 'variable', at, name };
  }

  #before<Result>(closer: string, result: Result): Result {
    this.#scanner.expect(closer);
    return result;
  }
}

/** Reads `${value}`, or the older `#{number; m1M2}`, if one starts here. */
export function readInterpolation(scanner: Scanner): Expression | undefined {
  const opener = scanner.read(/[$#]\{/y);
  if (!opener) return undefined;
  const value = new ExpressionParser(scanner, 'enclosed').parse();
  const pattern = opener === '#{' ? readFractionDigits(scanner) : undefined;
  scanner.expect('}');
  if (pattern === undefined) return value;

  const { at } = value;
  const number: Expression = { kind: 'unary', at, operator: '+', operand: value };
  return { kind: 'builtin', at, target: number, name: 'string', args: [{ kind: 'literal', at, value: pattern }] };
}

const MAX_FRACTION_DIGITS = 50;

/** Turns `; m1M3` into the pattern `0.0##`. */
function readFractionDigits(scanner: Scanner): string {
  const format = scanner.accept(';')
    ? scanner.expect(/m\d+(?:M\d+)?|M\d+(?:m\d+)?/y, 'a format such as m1M3')
    : `M${MAX_FRACTION_DIGITS}`;
  const least = Number(/m(\d+)/.exec(format)?.[1] ?? 0);
  const most = Number(/M(\d+)/.exec(format)?.[1] ?? least);
  if (least > most || most > MAX_FRACTION_DIGITS) {
    throw scanner.error(`In ${quote(format)}, m cannot exceed M, nor M ${MAX_FRACTION_DIGITS}`);
  }
  return most === 0 ? '0' : `0.${'0'.repeat(least).padEnd(most, '#')}`;
}
