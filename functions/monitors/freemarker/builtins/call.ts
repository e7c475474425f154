import { toInteger } from '../runtime/arithmetic.ts';
import type { Budget } from '../runtime/budget.ts';
import type { Context } from '../runtime/context.ts';
import {
  EMPTY,
  expectType,
  FUNCTION,
  NUMBER,
  SEQUENCE,
  STRING,
  type Lambda,
  type Type,
  type Value,
} from '../runtime/values.ts';
import type { Expression, ExpressionOf, Macro } from '../syntax/ast.ts';

export interface Builtin {
  /** The least and the most arguments. */
  readonly arity: readonly [number, number];
  /** Whether the argument may also be written as `?name.key` or `?name["key"]`. */
  readonly takesKey?: boolean;
  readonly run: (call: Call) => Value | undefined;
}

export type Builtins = Readonly<Record<string, Builtin>>;

/** A built-in that has no arguments. */
export const plain = (run: Builtin['run']): Builtin => ({ arity: [0, 0], run });

export const taking = (least: number, most: number, run: Builtin['run']): Builtin => ({ arity: [least, most], run });

export interface Evaluator {
  evaluate(expression: Expression, context: Context): Value;
  evaluateOptional(expression: Expression, context: Context): Value | undefined;
  callFunction(callee: Macro | Lambda, args: readonly Value[], context: Context): Value | undefined;
}

/** One use of a built-in. The target and arguments are evaluated, and paid for, when they are asked for. */
export class Call {
  readonly node: ExpressionOf<'builtin'>;
  readonly context: Context;
  readonly budget: Budget;
  readonly #evaluator: Evaluator;

  constructor(node: ExpressionOf<'builtin'>, context: Context, evaluator: Evaluator) {
    this.node = node;
    this.context = context;
    this.budget = context.budget;
    this.#evaluator = evaluator;
  }

  get argumentCount(): number {
    return this.node.args.length;
  }

  target(): Value {
    return this.#evaluator.evaluate(this.node.target, this.context);
  }

  optionalTarget(): Value | undefined {
    return this.#evaluator.evaluateOptional(this.node.target, this.context);
  }

  targetAs<Result>(type: Type<Result>): Result {
    return expectType(this.target(), type);
  }

  /** The target as `${…}` would print it. */
  text(): string {
    return this.#paid(this.context.toText(this.target()));
  }

  /** A copy of the target's items. */
  items(): Value[] {
    return this.budget.toArray(this.targetAs(SEQUENCE));
  }

  /** An argument that was left out is an empty string, sequence and hash. */
  argument(index: number): Value {
    const expression = this.node.args[index];
    return expression ? this.#evaluator.evaluate(expression, this.context) : EMPTY;
  }

  string(index: number, fallback = ''): string {
    return index < this.argumentCount ? this.#paid(expectType(this.argument(index), STRING)) : fallback;
  }

  integer(index: number, fallback = 0): number {
    return index < this.argumentCount ? toInteger(expectType(this.argument(index), NUMBER)) : fallback;
  }

  /** The first argument, which is a function or a lambda. */
  callback(): (item: Value) => Value | undefined {
    const callee = expectType(this.argument(0), FUNCTION);
    return (item) => this.#evaluator.callFunction(callee, [item], this.context);
  }

  #paid(text: string): string {
    this.budget.scan(text.length);
    return text;
  }
}
