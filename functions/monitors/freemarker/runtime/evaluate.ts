import { Call, type Evaluator } from '../builtins/call.ts';
import { BUILTINS } from '../builtins/index.ts';
import { Fault, LimitExceeded, MissingValue, quote } from '../errors.ts';
import { MAX_KEY_LENGTH } from '../limits.ts';
import type { Arguments, Expression, ExpressionOf, Macro } from '../syntax/ast.ts';
import { toDecimal, toInteger, withinLimit } from './arithmetic.ts';
import { STEPS_PER_FAULT } from './budget.ts';
import { innerScope, type Context, type Frame, type Jump } from './context.ts';
import { applyOperator, makeRange, member } from './operators.ts';
import { SPECIAL_VARIABLES } from './special-variables.ts';
import { BOOLEAN, EMPTY, expectType, FUNCTION, Lambda, NUMBER, STRING, type Type, type Value } from './values.ts';

const EVALUATOR: Evaluator = { evaluate, evaluateOptional, callFunction };

/** The value of an expression that must have one. */
export function evaluate(expression: Expression, context: Context): Value {
  return present(evaluateOrMissing(expression, context), expression);
}

export function evaluateAs<Result>(type: Type<Result>, expression: Expression, context: Context): Result {
  return expectType(evaluate(expression, context), type);
}

/** The operand of `!` or `??`. Only its last step may be missing, unless it is in parentheses. */
function evaluateOptional(expression: Expression, context: Context): Value | undefined {
  try {
    return evaluateOrMissing(expression, context);
  } catch (error) {
    if (expression.kind !== 'group' || !(error instanceof MissingValue)) throw error;
    context.budget.spend(STEPS_PER_FAULT);
    return undefined;
  }
}

function evaluateOrMissing(expression: Expression, context: Context): Value | undefined {
  context.offset = expression.at;
  const value = context.budget.descend(() => dispatch(expression, context));
  context.offset = expression.at;
  return value;
}

function present(value: Value | undefined, expression: Expression): Value {
  if (value !== undefined) return value;
  const path = pathOf(expression);
  throw new MissingValue(`${path ? quote(path) : 'The value'} is missing: check it, or give a default with !`);
}

function pathOf(expression: Expression): string | undefined {
  if (expression.kind === 'variable') return expression.name;
  if (expression.kind !== 'member' || expression.key.kind !== 'literal') return undefined;
  const target = pathOf(expression.target);
  return target && `${target}.${String(expression.key.value)}`;
}

function dispatch(node: Expression, context: Context): Value | undefined {
  switch (node.kind) {
    case 'literal':
      return node.value;
    case 'interpolated':
      return context.budget.join(node.parts.map((part) => context.toText(evaluate(part, context))));
    case 'sequence':
      return node.items.map((item) => evaluate(item, context));
    case 'hash':
      return new Map(node.entries.map(([key, value]) => [hashKey(key, context), evaluate(value, context)]));
    case 'variable':
      return context.lookUp(node.name);
    case 'special':
      return SPECIAL_VARIABLES.get(node.name)?.(context);
    case 'group':
      return evaluateOrMissing(node.inner, context);
    case 'member':
      return evaluateMember(node, context);
    case 'call':
      return evaluateCall(node, context);
    case 'builtin':
      return evaluateBuiltin(node, context);
    case 'default':
      return (
        evaluateOptional(node.target, context) ?? (node.fallback ? evaluateOrMissing(node.fallback, context) : EMPTY)
      );
    case 'exists':
      return evaluateOptional(node.target, context) !== undefined;
    case 'unary':
      return evaluateUnary(node, context);
    case 'binary':
      return evaluateBinary(node, context);
    case 'range':
      return makeRange(node.operator, integer(node.start, context), node.end && integer(node.end, context));
    case 'lambda':
      return makeLambda(node, context);
  }
}

function integer(expression: Expression, context: Context): number {
  return toInteger(evaluateAs(NUMBER, expression, context));
}

function hashKey(expression: Expression, context: Context): string {
  const key = evaluateAs(STRING, expression, context);
  if (key.length > MAX_KEY_LENGTH) throw new LimitExceeded(`A key has more than ${MAX_KEY_LENGTH} characters`);
  context.budget.scan(key.length);
  return key;
}

function evaluateMember({ target, key }: ExpressionOf<'member'>, context: Context): Value | undefined {
  if (target.kind === 'special' && target.name === 'vars') return context.lookUp(hashKey(key, context));
  if (target.kind === 'special' && target.name === 'data_model') return context.model.get(hashKey(key, context));
  return member(evaluate(target, context), evaluate(key, context), context);
}

function evaluateBuiltin(node: ExpressionOf<'builtin'>, context: Context): Value | undefined {
  const value = BUILTINS.get(node.name)?.run(new Call(node, context, EVALUATOR));
  if (value !== undefined) context.budget.write(STRING.from(value)?.length ?? 0);
  return value;
}

function evaluateUnary({ operator, operand }: ExpressionOf<'unary'>, context: Context): Value {
  if (operator === '!') return !evaluateAs(BOOLEAN, operand, context);
  const number = evaluateAs(NUMBER, operand, context);
  return operator === '+' ? number : withinLimit(toDecimal(number).neg());
}

function evaluateBinary({ operator, left, right }: ExpressionOf<'binary'>, context: Context): Value {
  if (operator === '&&') return evaluateAs(BOOLEAN, left, context) && evaluateAs(BOOLEAN, right, context);
  if (operator === '||') return evaluateAs(BOOLEAN, left, context) || evaluateAs(BOOLEAN, right, context);
  return applyOperator(operator, evaluate(left, context), evaluate(right, context), context);
}

function makeLambda({ parameter, body }: ExpressionOf<'lambda'>, context: Context): Lambda {
  const { scope } = context;
  return new Lambda((argument) => {
    const inner = innerScope(scope, { variables: new Map([[parameter, argument]]) });
    return context.within(inner, () => evaluateOrMissing(body, context));
  });
}

function evaluateCall({ target, args }: ExpressionOf<'call'>, context: Context): Value | undefined {
  const callee = evaluateAs(FUNCTION, target, context);
  const values = args.map((argument) => evaluateOrMissing(argument, context));
  return callFunction(callee, values, context);
}

/** Values for a macro's parameters, by position or by name. A missing one takes the parameter's default. */
type Passed = readonly (Value | undefined)[] | Map<string, Value | undefined>;

function callFunction(
  callee: Macro | Lambda,
  args: readonly (Value | undefined)[],
  context: Context,
): Value | undefined {
  if (callee instanceof Lambda) return callee.call(args[0]);
  const { jump } = context.capture(() => run(callee, args, { locals: new Map() }, context));
  return typeof jump === 'object' ? jump.value : undefined;
}

export function callMacro(macro: Macro, args: Arguments, nested: Frame['nested'], context: Context): Jump | undefined {
  const passed =
    args.named.size > 0
      ? new Map(Array.from(args.named, ([name, value]) => [name, evaluateOrMissing(value, context)]))
      : args.positional.map((value) => evaluateOrMissing(value, context));
  const frame: Frame = { locals: new Map(), nested };
  const jump = run(macro, passed, frame, context);
  // Any other jump comes from the body of the call, and so belongs to the caller.
  return typeof jump === 'object' && jump.returnFrom === frame ? undefined : jump;
}

function run(macro: Macro, passed: Passed, frame: Frame, context: Context): Jump | undefined {
  context.budget.spend(macro.parameters.length);
  return context.within({ variables: frame.locals, frame }, () => {
    macro.parameters.forEach(({ name, fallback }, index) => {
      const value =
        (passed instanceof Map ? passed.get(name) : passed[index]) ?? (fallback && evaluate(fallback, context));
      if (value === undefined) throw new Fault(`${quote(macro.name)} needs a value for ${quote(name)}`);
      frame.locals.set(name, value);
    });
    bindRest(macro, passed, frame);
    return context.execute(macro.body, context);
  });
}

function bindRest({ name, parameters, rest }: Macro, passed: Passed, { locals }: Frame): void {
  const entries = passed instanceof Map ? [...passed] : passed.map((value, index) => [`${index + 1}`, value] as const);
  const surplus = entries.filter(([key], index) =>
    passed instanceof Map ? !locals.has(key) : index >= parameters.length,
  );
  if (rest === undefined) {
    if (surplus[0]) throw new Fault(`${quote(name)} has no parameter ${quote(surplus[0][0])}`);
    return;
  }
  const hash = new Map(surplus.map(([key, value]) => [key, value ?? EMPTY]));
  locals.set(rest, entries.length === 0 ? EMPTY : passed instanceof Map ? hash : [...hash.values()]);
}
