import { quote } from '../../platform/http/index.ts';
import { ExpressionError } from '../errors.ts';
import { MAX_EXPRESSION_LENGTH } from '../limits.ts';

const SPACE = /\s/;
const ENDS_A_WORD = /[():,{}=!#]/;

export interface Token {
  readonly text: string;
  /** Where each character is in the expression, and then where the token ends. Spaces are not part of a word. */
  readonly offsets: readonly number[];
}

export const offsetOf = ({ offsets }: Token, index = 0): number => offsets[index] ?? 0;

export function refuse(token: Token, problem: string, index = 0): ExpressionError {
  return new ExpressionError(problem, offsetOf(token, index));
}

export function refuseAsNot(token: Token, wanted: string): ExpressionError {
  return refuse(token, `expected ${wanted}${token.text && `, not ${quote(token.text)}`}`);
}

export function sliceOf({ text, offsets }: Token, start: number, end = text.length): Token {
  return { text: text.slice(start, end), offsets: offsets.slice(start, end + 1) };
}

/** Walks an expression, passing over the spaces outside its constants. */
export class Scanner {
  readonly #text: string;
  #offset = 0;

  constructor(text: string) {
    if (text.length > MAX_EXPRESSION_LENGTH) {
      throw new ExpressionError(`it must have at most ${MAX_EXPRESSION_LENGTH} characters`, MAX_EXPRESSION_LENGTH);
    }
    this.#text = text;
    this.#moveTo(0);
  }

  get offset(): number {
    return this.#offset;
  }

  atEnd(): boolean {
    return this.#offset === this.#text.length;
  }

  sees(mark: string): boolean {
    return this.#text[this.#offset] === mark;
  }

  take(mark: string): boolean {
    const seen = this.sees(mark);
    if (seen) this.#moveTo(this.#offset + 1);
    return seen;
  }

  /** All up to the next mark, which may be nothing. */
  word(): Token {
    const offsets: number[] = [];
    while (!this.atEnd() && !ENDS_A_WORD.test(this.#text.charAt(this.#offset))) {
      offsets.push(this.#offset);
      this.#moveTo(this.#offset + 1);
    }
    return { text: offsets.map((offset) => this.#text[offset]).join(''), offsets: [...offsets, this.#offset] };
  }

  /** What stands between this `#` and the next, trimmed. */
  constant(): Token {
    const opening = this.#offset;
    const closing = this.#text.indexOf('#', opening + 1);
    if (closing < 0) throw new ExpressionError("this constant has no closing '#'", opening);
    this.#moveTo(opening + 1);
    const start = this.#offset;
    const text = this.#text.slice(start, closing).trimEnd();
    this.#moveTo(closing + 1);
    return { text, offsets: Array.from({ length: text.length + 1 }, (_, i) => start + i) };
  }

  expected(wanted: string): ExpressionError {
    const [found] = this.#text.slice(this.#offset);
    return new ExpressionError(`expected ${wanted}, not ${found ? quote(found) : 'the end'}`, this.#offset);
  }

  #moveTo(offset: number): void {
    this.#offset = offset;
    while (SPACE.test(this.#text.charAt(this.#offset))) this.#offset += 1;
  }
}
