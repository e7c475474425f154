/** What expressions evaluate to. None of these exposes a JavaScript property or prototype to a template. */

import Big from 'big.js';
import { Fault } from '../errors.ts';
import type { Macro } from '../syntax/ast.ts';

/** Numbers from the model are doubles. Literals and the results of arithmetic are decimal. */
export type Numeric = number | Big;
export type Hash = ReadonlyMap<string, Value>;
export type Value = string | boolean | Numeric | Moment | readonly Value[] | Range | Hash | Macro | Lambda | Hybrid;

/** An array or a range. */
export interface Sequence {
  readonly length: number;
  at(index: number): Value | undefined;
}

export type MomentKind = 'date' | 'time' | 'datetime';

/** Years 1 to 9999, whatever the time zone. */
const [EARLIEST, LATEST] = [Date.parse('0001-01-02'), Date.parse('9999-12-31')];

export class Moment {
  readonly time: number;
  readonly kind: MomentKind;

  constructor(time: number, kind: MomentKind) {
    if (!(time >= EARLIEST && time <= LATEST)) throw new Fault('The date is not between the years 1 and 9999');
    this.time = time;
    this.kind = kind;
  }
}

/** Consecutive whole numbers, which are never held in memory. */
export class Range implements Sequence {
  readonly start: number;
  readonly step: 1 | -1;
  readonly length: number;
  /** Whether a slice may end early, as `2..` and `2..*5` may. */
  readonly isAdaptive: boolean;

  constructor(start: number, step: 1 | -1, length: number, isAdaptive: boolean) {
    this.start = start;
    this.step = step;
    this.length = length;
    this.isAdaptive = isAdaptive;
  }

  at(index: number): number | undefined {
    return index < this.length ? this.start + index * this.step : undefined;
  }
}

export class Lambda {
  readonly call: (argument: Value | undefined) => Value | undefined;

  constructor(call: Lambda['call']) {
    this.call = call;
  }
}

export type LetterCase = 'upper' | 'lower';

export const inCase = (text: string, letterCase: LetterCase): string =>
  letterCase === 'upper' ? text.toUpperCase() : text.toLowerCase();

interface Facets {
  readonly string?: string;
  readonly boolean?: boolean;
  readonly sequence?: readonly Value[];
  readonly hash?: Hash;
  /** What `?groups` gives. */
  readonly groups?: readonly string[];
  /** What `?upper_case` and `?lower_case` give, if not the whole string in that case. */
  readonly cases?: Readonly<Record<LetterCase, string>>;
}

/** A value of several types at once. The result of `?matches`, for one, is a boolean and a sequence. */
export class Hybrid {
  readonly facets: Facets;

  constructor(facets: Facets) {
    this.facets = facets;
  }
}

/** What `missing!` gives. */
export const EMPTY = new Hybrid({ string: '', sequence: [], hash: new Map() });

/** One of the language's types. `from` gives the value as that type, or `undefined` if it is not of it. */
export interface Type<Result> {
  readonly name: string;
  readonly from: (value: Value) => Result | undefined;
}

const facetsOf = (value: Value): Facets | undefined => (value instanceof Hybrid ? value.facets : undefined);
const isArray = (value: Value): value is readonly Value[] => Array.isArray(value);
const isHash = (value: Value): value is Hash => value instanceof Map;
const isMacro = (value: Value): value is Macro => typeof value === 'object' && 'parameters' in value;

export const STRING: Type<string> = {
  name: 'a string',
  from: (value) => (typeof value === 'string' ? value : facetsOf(value)?.string),
};
export const BOOLEAN: Type<boolean> = {
  name: 'a boolean',
  from: (value) => (typeof value === 'boolean' ? value : facetsOf(value)?.boolean),
};
export const NUMBER: Type<Numeric> = {
  name: 'a number',
  from: (value) => (typeof value === 'number' || value instanceof Big ? value : undefined),
};
export const MOMENT: Type<Moment> = { name: 'a date', from: (value) => (value instanceof Moment ? value : undefined) };
export const SEQUENCE: Type<Sequence> = {
  name: 'a sequence',
  from: (value) => (isArray(value) || value instanceof Range ? value : facetsOf(value)?.sequence),
};
export const HASH: Type<Hash> = { name: 'a hash', from: (value) => (isHash(value) ? value : facetsOf(value)?.hash) };
export const MACRO: Type<Macro> = {
  name: 'a macro',
  from: (value) => (isMacro(value) && !value.isFunction ? value : undefined),
};
export const FUNCTION: Type<Macro | Lambda> = {
  name: 'a function',
  from: (value) => (value instanceof Lambda || (isMacro(value) && value.isFunction) ? value : undefined),
};

const TYPES: readonly Type<unknown>[] = [STRING, BOOLEAN, NUMBER, MOMENT, SEQUENCE, HASH, MACRO, FUNCTION];

export function typeName(value: Value): string {
  return TYPES.find((type) => type.from(value) !== undefined)?.name ?? 'a value';
}

export function expectType<Result>(value: Value, type: Type<Result>): Result {
  const result = type.from(value);
  if (result === undefined) throw new Fault(`Expected ${type.name}, but found ${typeName(value)}`);
  return result;
}
