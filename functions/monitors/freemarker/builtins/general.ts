/** Built-ins for any type, for booleans and for loop variables. */

import { Fault } from '../errors.ts';
import type { Loop } from '../runtime/context.ts';
import { isEqual } from '../runtime/operators.ts';
import {
  BOOLEAN,
  EMPTY,
  expectType,
  FUNCTION,
  HASH,
  MACRO,
  MOMENT,
  NUMBER,
  SEQUENCE,
  STRING,
} from '../runtime/values.ts';
import type { MomentKind, Type, Value } from '../runtime/values.ts';
import { plain, taking, type Builtin, type Builtins, type Call } from './call.ts';

const isType = (type: Type<unknown>): Builtin => plain((call) => type.from(call.target()) !== undefined);
const isKind = (kind: MomentKind): Builtin => plain((call) => MOMENT.from(call.target())?.kind === kind);
const ofLoop = (read: (loop: Loop) => Value): Builtin => plain((call) => read(loopOf(call)));

export const GENERAL_BUILTINS: Builtins = {
  string: { arity: [0, 2], takesKey: true, run: toString },
  c: plain(toComputerText),
  // oxlint-disable-next-line unicorn/no-thenable -- FreeMarker's name; this table is never awaited
  then: taking(2, 2, (call) => call.argument(call.targetAs(BOOLEAN) ? 0 : 1)),
  switch: taking(2, Infinity, choose),

  has_content: plain((call) => hasContent(call.optionalTarget())),
  exists: plain((call) => call.optionalTarget() !== undefined),
  if_exists: plain((call) => call.optionalTarget() ?? EMPTY),
  default: taking(1, 1, (call) => call.optionalTarget() ?? call.argument(0)),

  is_string: isType(STRING),
  is_number: isType(NUMBER),
  is_boolean: isType(BOOLEAN),
  is_date: isType(MOMENT),
  is_date_like: isType(MOMENT),
  is_date_only: isKind('date'),
  is_time: isKind('time'),
  is_datetime: isKind('datetime'),
  is_sequence: isType(SEQUENCE),
  is_indexable: isType(SEQUENCE),
  is_enumerable: isType(SEQUENCE),
  is_hash: isType(HASH),
  is_hash_ex: isType(HASH),
  is_macro: plain((call) => isRoutine(call.target())),
  is_directive: plain((call) => isRoutine(call.target())),

  index: ofLoop(({ index }) => index),
  counter: ofLoop(({ index }) => index + 1),
  has_next: ofLoop(({ hasNext }) => hasNext),
  is_first: ofLoop(({ index }) => index === 0),
  is_last: ofLoop(({ hasNext }) => !hasNext),
  is_odd_item: ofLoop(({ index }) => index % 2 === 0),
  is_even_item: ofLoop(({ index }) => index % 2 === 1),
  item_parity: ofLoop(({ index }) => (index % 2 === 0 ? 'odd' : 'even')),
  item_parity_cap: ofLoop(({ index }) => (index % 2 === 0 ? 'Odd' : 'Even')),
  item_cycle: taking(1, Infinity, (call) => call.argument(loopOf(call).index % call.argumentCount)),
};

function toString(call: Call): string {
  const { context, argumentCount } = call;
  const value = call.target();
  const truth = BOOLEAN.from(value);
  if (truth !== undefined) {
    if (argumentCount === 1) throw new Fault('?string takes two words for a boolean');
    if (argumentCount === 0 && !context.settings.booleanWords) return String(truth);
    return context.toText(argumentCount === 0 ? truth : call.argument(truth ? 0 : 1));
  }

  if (argumentCount === 0) return context.toText(value);
  const formattable = NUMBER.from(value) ?? MOMENT.from(value);
  if (formattable === undefined)
    throw new Fault('Only numbers and dates take a format: add ?number or ?datetime first');
  if (argumentCount > 1) throw new Fault('?string takes one format');
  return context.format(formattable, call.string(0));
}

function toComputerText(call: Call): string {
  const value = call.target();
  const truth = BOOLEAN.from(value);
  return truth === undefined ? call.context.format(expectType(value, NUMBER), 'computer') : String(truth);
}

function choose(call: Call): Value {
  const value = call.target();
  const count = call.argumentCount;
  for (let index = 0; index + 1 < count; index += 2) {
    if (isEqual(value, call.argument(index), call.budget)) return call.argument(index + 1);
  }
  if (count % 2 === 0) throw new Fault('No case of ?switch matches, and it has no default');
  return call.argument(count - 1);
}

function isRoutine(value: Value): boolean {
  return (MACRO.from(value) ?? FUNCTION.from(value)) !== undefined;
}

function hasContent(value: Value | undefined): boolean {
  if (value === undefined) return false;
  return (SEQUENCE.from(value)?.length ?? STRING.from(value)?.length ?? HASH.from(value)?.size) !== 0;
}

function loopOf({ node: { target, name }, context }: Call): Loop {
  const variable = target.kind === 'variable' ? target.name : '';
  const loop = context.findScope((scope) => scope.loop?.names.includes(variable) === true)?.loop;
  if (!loop) throw new Fault(`?${name} applies only to the variable of a loop`);
  return loop;
}
