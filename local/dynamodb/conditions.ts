import type { Expression, Operand } from './dynalite-internals.d.ts';
import { helpers } from './dynalite.ts';
import { type Item, type Value, valueAt, valueSize } from './item.ts';

type Maybe = Value | undefined;

/** Evaluates a parsed condition or filter. dynalite's own evaluator gets maps, lists and binary values wrong. */
export function matches(item: Item, { type, name, args }: Expression): boolean {
  const holds = (operand: Operand): boolean => isExpression(operand) && matches(item, operand);
  if (type === 'and') return args.every(holds);
  if (type === 'or') return args.some(holds);
  if (type === 'not') return !args.some(holds);

  const [subject, ...operands] = args.map((operand) => resolve(item, operand));
  return compare(name ?? type, subject, operands);
}

export function isExpression(operand: Operand): operand is Expression {
  return 'args' in operand;
}

function resolve(item: Item, operand: Operand): Maybe {
  if (Array.isArray(operand)) return valueAt(item, operand);
  if (!isExpression(operand)) return operand;

  // size() is the only function that the parser allows as an operand.
  const [value] = operand.args.map((argument) => resolve(item, argument));
  const size = value && sizeOf(value);
  return size === undefined ? undefined : { N: String(size) };
}

function sizeOf(value: Value): number | undefined {
  if (value.B !== undefined) return valueSize(value);
  return value.M ? Object.keys(value.M).length : (value.S ?? value.L ?? setOf(value))?.length;
}

function compare(operator: string, subject: Maybe, operands: readonly Maybe[]): boolean {
  const [operand, upperBound] = operands;
  switch (operator) {
    case 'attribute_exists':
      return subject !== undefined;
    case 'attribute_not_exists':
      return subject === undefined;
    case 'attribute_type':
      return subject !== undefined && typeOf(subject) === operand?.S;
    case '=':
    case 'in':
      return operands.some((candidate) => equal(subject, candidate));
    case '<>':
      return !equal(subject, operand);
    case '<':
      return order(subject, operand) < 0;
    case '<=':
      return order(subject, operand) <= 0;
    case '>':
      return order(subject, operand) > 0;
    case '>=':
      return order(subject, operand) >= 0;
    case 'between':
      return order(subject, operand) >= 0 && order(subject, upperBound) <= 0;
    case 'begins_with':
      return positionIn(subject, operand) === 0;
    case 'contains':
      return positionIn(subject, operand) >= 0 || membersOf(subject).some((member) => equal(member, operand));
    default:
      throw new Error(`Unknown operator in a parsed condition: ${operator}`);
  }
}

function typeOf(value: Value): string | undefined {
  return Object.keys(value)[0];
}

function setOf(value: Value): string[] | undefined {
  return value.SS ?? value.NS ?? value.BS;
}

/** Numbers and base64 are in one canonical spelling by now, so scalars compare as text. */
function equal(a: Maybe, b: Maybe): boolean {
  if (!a || !b || typeOf(a) !== typeOf(b) || sizeOf(a) !== sizeOf(b)) return false;
  if (a.L) return a.L.every((member, position) => equal(member, b.L?.[position]));
  if (a.M) return Object.entries(a.M).every(([name, member]) => equal(member, b.M?.[name]));

  const members = setOf(a);
  if (members) return new Set(members.concat(setOf(b) ?? [])).size === members.length;
  return a.S === b.S && a.N === b.N && a.B === b.B && a.BOOL === b.BOOL;
}

/** NaN, which fails every comparison, when the two cannot be ordered. */
function order(a: Maybe, b: Maybe): number {
  if (!a || !b || typeOf(a) !== typeOf(b) || (a.S ?? a.N ?? a.B) === undefined) return NaN;
  const [left, right] = [helpers.toRangeStr(a), helpers.toRangeStr(b)];
  return Number(left > right) - Number(left < right);
}

function positionIn(whole: Maybe, part: Maybe): number {
  if (whole?.S !== undefined && part?.S !== undefined) return whole.S.indexOf(part.S);
  if (whole?.B === undefined || part?.B === undefined) return -1;
  return Buffer.from(whole.B, 'base64').indexOf(Buffer.from(part.B, 'base64'));
}

function membersOf(value: Maybe): Value[] {
  const { L, SS, NS, BS } = value ?? {};
  return L ?? SS?.map((S) => ({ S })) ?? NS?.map((N) => ({ N })) ?? BS?.map((B) => ({ B })) ?? [];
}

const KEY_OPERATORS = new Map([
  ['EQ', '='],
  ['LT', '<'],
  ['LE', '<='],
  ['GT', '>'],
  ['GE', '>='],
  ['BETWEEN', 'between'],
  ['BEGINS_WITH', 'begins_with'],
]);

/** The same comparisons under the names that dynalite gives them in key conditions. */
export function compareKeys(operator: string, subject: Maybe, operands: Value | Value[]): boolean {
  return compare(KEY_OPERATORS.get(operator) ?? operator, subject, [operands].flat());
}
