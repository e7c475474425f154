/** JSON that keeps what `JSON.parse` loses: the order of every key and the spelling of every number. */

import { createScanner, type JSONScanner } from 'jsonc-parser';
import { InvalidSchemaError, MAX_NESTING } from './format.ts';

export class JsonNumber {
  readonly literal: string;

  constructor(literal: string) {
    this.literal = literal;
  }

  get isInteger(): boolean {
    return !/[.eE]/.test(this.literal);
  }
}

export type JsonObject = Map<string, Json>;
export type Json = null | boolean | string | JsonNumber | Json[] | JsonObject;

/** The most digits that one number may have. */
export const MAX_NUMBER_DIGITS = 1000;

/** What a schema language tolerates beyond standard JSON. Each tolerance is off unless it is named. */
export interface JsonDialect {
  /** Line and block comments, before and inside the value. */
  readonly comments?: boolean;
  /** Anything at all after the first value, which is dropped. */
  readonly trailingContent?: boolean;
  /** Bare `NaN`, `Infinity` and `-Infinity`, which are read as strings. */
  readonly nonFiniteNumbers?: boolean;
  /** @default MAX_NESTING */
  readonly maxDepth?: number;
}

/**
 * Ignores a leading byte order mark. A repeated key keeps its first position and its last value.
 * @throws InvalidSchemaError with the line and column of the fault.
 */
export function readJson(text: string, dialect: JsonDialect = {}): Json {
  return new JsonReader(text.startsWith('\uFEFF') ? text.slice(1) : text, dialect).readDocument();
}

/** Prints without whitespace. Numbers keep their spelling unless `printNumber` gives another. */
export function printJson(value: Json, printNumber: (number: JsonNumber) => string = asWritten): string {
  if (typeof value === 'string') return printString(value);
  if (value instanceof JsonNumber) return printNumber(value);
  if (Array.isArray(value)) return `[${value.map((item) => printJson(item, printNumber)).join(',')}]`;
  if (!(value instanceof Map)) return String(value);

  const members: string[] = [];
  for (const [key, member] of value) members.push(`${printString(key)}:${printJson(member, printNumber)}`);
  return `{${members.join(',')}}`;
}

/** A copy in which the keys of every object, at any depth, are in UTF-16 order. */
export function sortKeys(value: JsonObject): JsonObject;
export function sortKeys(value: Json): Json;
export function sortKeys(value: Json): Json {
  if (Array.isArray(value)) return value.map((item) => sortKeys(item));
  if (!(value instanceof Map)) return value;
  const members = [...value].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(members.map(([key, member]) => [key, sortKeys(member)]));
}

function asWritten(number: JsonNumber): string {
  return number.literal;
}

// oxlint-disable-next-line no-control-regex -- control characters are what JSON must escape
const NEEDS_ESCAPE = /["\\\u0000-\u001F]/g;

/** Unlike `JSON.stringify`, this writes hex digits in upper case and leaves a lone surrogate as it is. */
function printString(text: string): string {
  return `"${text.replace(NEEDS_ESCAPE, escapeCharacter)}"`;
}

function escapeCharacter(character: string): string {
  const escape = JSON.stringify(character).slice(1, -1);
  return escape.startsWith('\\u') ? `\\u${escape.slice(2).toUpperCase()}` : escape;
}

const END = '';
const WHITESPACE = new Set([' ', '\t', '\n', '\r']);
const KEYWORDS = new Map<string, Json>([
  ['null', null],
  ['true', true],
  ['false', false],
]);

/** Indexed by the tokeniser's `ScanError`, a `const enum` that cannot be imported. */
const TOKEN_FAULTS = [
  undefined,
  'this comment is never closed',
  'this string is not closed on its line',
  'this number is incomplete',
  'this string has a \\u escape without four hex digits',
  'this string has an unknown escape',
  'this string has an unescaped control character',
];

class JsonReader {
  readonly #text: string;
  readonly #dialect: JsonDialect;
  readonly #scanner: JSONScanner;
  /** The first character of the current token, which tells its kind. */
  #token = END;

  constructor(text: string, dialect: JsonDialect) {
    this.#text = text;
    this.#dialect = dialect;
    this.#scanner = createScanner(text);
  }

  readDocument(): Json {
    this.#advance();
    const value = this.#readValue(1);
    if (!this.#dialect.trailingContent && this.#scanPastWhitespace() !== END) this.#expected('the end of the text');
    return value;
  }

  /** Starts at the value's first token and stops at its last. */
  #readValue(depth: number): Json {
    if (this.#token === '"') return this.#scanner.getTokenValue();
    if (this.#token !== '{' && this.#token !== '[') return this.#readLiteral();

    const maxDepth = this.#dialect.maxDepth ?? MAX_NESTING;
    if (depth > maxDepth) this.#fail(`the nesting is deeper than the limit of ${maxDepth} levels`);
    return this.#token === '{' ? this.#readObject(depth) : this.#readArray(depth);
  }

  #readObject(depth: number): JsonObject {
    const object: JsonObject = new Map();
    if (this.#advance() === '}') return object;
    do {
      if (this.#token !== '"') this.#expected('a key in double quotes');
      const key = this.#scanner.getTokenValue();
      if (this.#advance() !== ':') this.#expected("':'");
      this.#advance();
      object.set(key, this.#readValue(depth + 1));
    } while (this.#hasMoreBefore('}'));
    return object;
  }

  #readArray(depth: number): Json[] {
    const array: Json[] = [];
    if (this.#advance() === ']') return array;
    do array.push(this.#readValue(depth + 1));
    while (this.#hasMoreBefore(']'));
    return array;
  }

  #hasMoreBefore(closer: string): boolean {
    if (this.#advance() === closer) return false;
    if (this.#token !== ',') this.#expected(`',' or '${closer}'`);
    this.#advance();
    return true;
  }

  #readLiteral(): Json {
    const word = this.#scanner.getTokenValue();
    const keyword = KEYWORDS.get(word);
    if (keyword !== undefined) return keyword;
    if (/^-?\d/.test(word)) return this.#readNumber(word);
    if (this.#dialect.nonFiniteNumbers) {
      if (word === 'NaN' || word === 'Infinity') return word;
      if (word === '-' && this.#text.startsWith('Infinity', this.#scanner.getPosition())) {
        this.#advance();
        if (this.#scanner.getTokenValue() === 'Infinity') return '-Infinity';
      }
    }
    return this.#expected('a value');
  }

  #readNumber(literal: string): JsonNumber {
    if (/\d/.test(this.#text.charAt(this.#scanner.getPosition()))) this.#fail('this number has a leading zero');
    if (literal.length > MAX_NUMBER_DIGITS && literal.replace(/\D/g, '').length > MAX_NUMBER_DIGITS) {
      this.#fail(`this number is longer than the limit of ${MAX_NUMBER_DIGITS} digits`);
    }
    return new JsonNumber(literal);
  }

  #advance(): string {
    do {
      this.#scanPastWhitespace();
      const fault = TOKEN_FAULTS[this.#scanner.getTokenError()];
      if (fault !== undefined) this.#fail(fault);
    } while (this.#dialect.comments && this.#isComment());
    return this.#token;
  }

  #scanPastWhitespace(): string {
    do {
      this.#scanner.scan();
      this.#token = this.#text.charAt(this.#scanner.getTokenOffset());
    } while (WHITESPACE.has(this.#token));
    return this.#token;
  }

  #isComment(): boolean {
    return this.#token === '/' && this.#scanner.getTokenLength() > 1;
  }

  #expected(wanted: string): never {
    return this.#fail(`expected ${wanted} but found ${this.#describeToken()}`);
  }

  #describeToken(): string {
    if (this.#token === END) return 'the end of the text';
    if (this.#isComment()) return 'a comment';
    const start = this.#scanner.getTokenOffset();
    return `'${this.#text.slice(start, start + Math.min(this.#scanner.getTokenLength(), 40))}'`;
  }

  #fail(fault: string): never {
    const lines = this.#text.slice(0, this.#scanner.getTokenOffset()).split(/\r\n|\r|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    throw new InvalidSchemaError(`Invalid JSON at line ${lines.length}, column ${column}: ${fault}`);
  }
}
