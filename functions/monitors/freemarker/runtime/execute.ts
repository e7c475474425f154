import { Fault, quote } from '../errors.ts';
import { SETTINGS } from '../format/settings.ts';
import type { Block, Statement, StatementOf } from '../syntax/ast.ts';
import { STEPS_PER_FAULT } from './budget.ts';
import { innerScope, type Context, type Jump } from './context.ts';
import { callMacro, evaluate, evaluateAs } from './evaluate.ts';
import { isEqual } from './operators.ts';
import { BOOLEAN, expectType, HASH, inCase, MACRO, SEQUENCE, STRING, typeName, type Value } from './values.ts';

const STEPS_PER_ITERATION = 2;

/** Runs statements until one of them jumps. */
export function execute(block: Block, context: Context): Jump | undefined {
  for (const statement of block) {
    context.offset = statement.at;
    const jump = context.budget.descend(() => dispatch(statement, context));
    if (jump) return jump;
  }
  return undefined;
}

function dispatch(node: Statement, context: Context): Jump | undefined {
  switch (node.kind) {
    case 'if':
      return execute(
        node.branches.find(({ test }) => !test || evaluateAs(BOOLEAN, test, context))?.body ?? [],
        context,
      );
    case 'switch':
      return runSwitch(node, context);
    case 'list':
      return runList(node, context);
    case 'items':
      return iterate(context.findScope(({ listed }) => listed !== undefined)?.listed ?? [], node, context);
    case 'sep':
      return context.findScope(({ loop }) => loop !== undefined)?.loop?.hasNext
        ? execute(node.body, context)
        : undefined;
    case 'block':
      return execute(node.body, context);
    case 'compress':
      return runCompress(node, context);
    case 'capture':
      return withOutputOf(node.body, context, (text) => context.assign(node.scope, node.name, text));
    case 'attempt':
      return runAttempt(node, context);
    case 'invoke':
      return runInvocation(node, context);
    case 'nested':
      return runNested(node, context);
    case 'break':
    case 'continue':
      return node.kind;
    case 'return':
      return { returnFrom: context.scope.frame, value: node.value && evaluate(node.value, context) };
    default:
      perform(node, context);
      return undefined;
  }
}

/** The statements that never jump. */
function perform(node: Statement, context: Context): void {
  switch (node.kind) {
    case 'text':
      return context.write(context.textCase ? inCase(node.text, context.textCase) : node.text);
    case 'print':
      return context.write(context.toText(evaluate(node.value, context)));
    case 'assign':
      return node.values.forEach(([name, value]) => context.assign(node.scope, name, evaluate(value, context)));
    case 'macro':
      return context.assign('assign', node.name, node);
    case 'setting':
      return SETTINGS.get(node.name)?.(context.settings, evaluateAs(STRING, node.value, context), context.budget);
    case 'stop':
      throw new Fault(
        `The template stopped${node.value ? `: ${quote(context.toText(evaluate(node.value, context)))}` : ''}`,
      );
  }
}

function runSwitch({ value, branches }: StatementOf<'switch'>, context: Context): Jump | undefined {
  const subject = evaluate(value, context);
  const first = branches.findIndex(({ test }) => test && isEqual(subject, evaluate(test, context), context.budget));
  context.budget.scan(branches.length);
  for (const { body } of first < 0 ? branches.filter(({ test }) => !test) : branches.slice(first)) {
    const jump = execute(body, context);
    // As in FreeMarker, <#continue> too only leaves the switch.
    if (jump) return typeof jump === 'object' ? jump : undefined;
  }
  return undefined;
}

function runList(node: StatementOf<'list'>, context: Context): Jump | undefined {
  const listed = evaluate(node.source, context);
  const size = SEQUENCE.from(listed)?.length ?? HASH.from(listed)?.size;
  if (size === undefined) throw new Fault(`Cannot list ${typeName(listed)}`);
  if (node.names.length > 0)
    return iterate(listed, node, context) ?? (size === 0 ? execute(node.otherwise, context) : undefined);
  if (size === 0) return execute(node.otherwise, context);
  return context.within(innerScope(context.scope, { listed }), () => execute(node.body, context));
}

function iterate(listed: Value, { names, body }: StatementOf<'list' | 'items'>, context: Context): Jump | undefined {
  const [name = '', valueName] = names;
  const hash = valueName === undefined ? undefined : expectType(listed, HASH);
  context.budget.spend(hash?.size ?? 0);
  const items = hash ? [...hash.keys()] : expectType(listed, SEQUENCE);
  const values = [...(hash?.values() ?? [])];

  for (let index = 0; index < items.length; index += 1) {
    context.budget.spend(STEPS_PER_ITERATION);
    context.budget.scan(name.length);
    const hasNext = index + 1 < items.length;
    const variables = new Map([[name, items.at(index)]]).set(`${name}_index`, index).set(`${name}_has_next`, hasNext);
    if (valueName !== undefined) variables.set(valueName, values[index]);

    const scope = innerScope(context.scope, { variables, loop: { names, index, hasNext } });
    const jump = context.within(scope, () => execute(body, context));
    if (jump === 'break') break;
    if (typeof jump === 'object') return jump;
  }
  return undefined;
}

function withOutputOf(body: Block, context: Context, use: (text: string) => void): Jump | undefined {
  const { text, jump } = context.capture(() => execute(body, context));
  use(text);
  return jump;
}

/** Each run of white-space becomes its first line break, or else one space. */
function runCompress({ singleLine, body }: StatementOf<'compress'>, context: Context): Jump | undefined {
  const keepsLines = !singleLine || !evaluateAs(BOOLEAN, singleLine, context);
  const shrink = (space: string): string => (keepsLines && /\r\n?|\n/.exec(space)?.[0]) || ' ';
  return withOutputOf(body, context, (text) => context.write(text.trim().replace(/[ \t\r\n\f\v]+/g, shrink)));
}

function runAttempt({ body, recovery }: StatementOf<'attempt'>, context: Context): Jump | undefined {
  const outerFault = context.recoveredFault;
  try {
    return withOutputOf(body, context, (text) => context.write(text));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    context.budget.spend(STEPS_PER_FAULT);
    context.recoveredFault = error.message;
    return execute(recovery, context);
  } finally {
    context.recoveredFault = outerFault;
  }
}

function runInvocation({ target, args, names, body }: StatementOf<'invoke'>, context: Context): Jump | undefined {
  return callMacro(evaluateAs(MACRO, target, context), args, { body, names, scope: context.scope }, context);
}

function runNested({ args }: StatementOf<'nested'>, context: Context): Jump | undefined {
  const nested = context.scope.frame?.nested;
  if (!nested) return undefined;
  const values = args.map((argument) => evaluate(argument, context));
  const variables = new Map(nested.names.slice(0, values.length).map((name, index) => [name, values[index]]));
  return context.within(innerScope(nested.scope, { variables }), () => execute(nested.body, context));
}
