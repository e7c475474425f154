import { InvalidSchemaError, MAX_NESTING } from '../../format.ts';
import { MAX_INT32 } from '../ast.ts';
import { budgetOf, MAX_OPTION_PATH_STEPS } from '../limits.ts';
import { decodeEscapes, excerpt } from '../strings.ts';

/** Names, dotted names and numbers are all words. Confluent allows `-` in any of them. */
const WORD = /[\w.-]+/y;
const INTEGER = /^(-?)(0[xX][0-9a-fA-F]+|\d+)$/;
const WHITESPACE = ' \t\r\n\f\v';

/** Reads `.proto` text token by token, skipping whitespace and comments before each. */
export class Scanner {
  readonly optionPathSteps = budgetOf(MAX_OPTION_PATH_STEPS, 'The dotted option names have too many parts in all');
  readonly #text: string;
  #position = 0;
  #tokenStart = 0;
  #depth = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The first character of the next token, or `''` at the end. */
  peek(): string {
    this.#skipTrivia();
    this.#tokenStart = this.#position;
    return this.#text.charAt(this.#position);
  }

  accept(symbol: string): boolean {
    if (this.peek() !== symbol) return false;
    this.#position += 1;
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.unexpected(`"${symbol}"`);
  }

  peekWord(pattern = WORD): string | undefined {
    this.peek();
    pattern.lastIndex = this.#position;
    return pattern.exec(this.#text)?.[0];
  }

  acceptKeyword(keyword: string): boolean {
    if (this.peekWord() !== keyword) return false;
    this.#position += keyword.length;
    return true;
  }

  /** `pattern` must be sticky. */
  word(expected: string, pattern = WORD): string {
    const word = this.peekWord(pattern) ?? this.unexpected(expected);
    this.#position += word.length;
    return word;
  }

  /** Confluent reads `010` as ten, not as octal. */
  integer(expected: string): number {
    const [, sign, digits] = INTEGER.exec(this.peekWord() ?? '') ?? this.unexpected(expected);
    const word = this.word(expected);
    const value = sign === '-' ? 0 - Number(digits) : Number(digits);
    if (value > MAX_INT32 || value < -MAX_INT32 - 1) this.fail(`${excerpt(word)} does not fit in 32 bits`);
    return value;
  }

  atString(): boolean {
    const next = this.peek();
    return next === '"' || next === "'";
  }

  /** Adjacent literals make one string. */
  string(expected: string, decode = decodeEscapes): string {
    if (!this.atString()) this.unexpected(expected);
    let text = '';
    while (this.atString()) text += decode(this.#literal());
    return text;
  }

  /** Runs `read` that many levels further in. */
  nested<T>(read: () => T, levels = 1): T {
    this.#depth += levels;
    if (this.#depth > MAX_NESTING) this.fail(`the schema is nested more than ${MAX_NESTING} levels deep`);
    const result = read();
    this.#depth -= levels;
    return result;
  }

  unexpected(expected: string): never {
    const found = this.peekWord() ?? this.peek();
    return this.fail(`expected ${expected} but found ${found === '' ? 'the end of the schema' : excerpt(found)}`);
  }

  /** Refuses the schema at the token last looked at. */
  fail(problem: string): never {
    const lines = this.#text.slice(0, this.#tokenStart).split('\n');
    const column = (lines.at(-1)?.length ?? 0) + 1;
    throw new InvalidSchemaError(`Line ${lines.length}, column ${column}: ${problem}`);
  }

  #literal(): string {
    const text = this.#text;
    const start = this.#position;
    let end = start + 1;
    while (text[end] !== text[start]) {
      if (end >= text.length) this.fail('this string is never closed');
      end += text[end] === '\\' ? 2 : 1;
    }
    this.#position = end + 1;
    return text.slice(start + 1, end);
  }

  #skipTrivia(): void {
    const text = this.#text;
    while (this.#position < text.length) {
      if (WHITESPACE.includes(text.charAt(this.#position))) this.#position += 1;
      else if (text.startsWith('//', this.#position)) this.#position = this.#after('\n') ?? text.length;
      else if (text.startsWith('/*', this.#position)) this.#skipBlockComment();
      else return;
    }
  }

  #skipBlockComment(): void {
    this.#tokenStart = this.#position;
    this.#position = this.#after('*/') ?? this.fail('this comment is never closed');
  }

  /** Where the comment that starts here ends. */
  #after(terminator: string): number | undefined {
    const index = this.#text.indexOf(terminator, this.#position + 2);
    return index < 0 ? undefined : index + terminator.length;
  }
}
