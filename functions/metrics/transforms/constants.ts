import { ExpressionError } from '../errors.ts';
import { refuse, refuseAsNot, type Token } from '../expression/scanner.ts';

type Read<Value> = (token: Token) => Value;

/** The `#constants#` of one call, taken in order. */
export class Constants {
  readonly #transform: string;
  readonly #left: Token[];
  readonly #endOffset: number;

  constructor(transform: string, given: readonly Token[], endOffset: number) {
    this.#transform = transform;
    this.#left = [...given];
    this.#endOffset = endOffset;
  }

  get left(): number {
    return this.#left.length;
  }

  peek(): string | undefined {
    return this.#left[0]?.text;
  }

  /** `what` completes "FILL needs …". */
  required<Value>(read: Read<Value>, what: string): Value {
    const token = this.#left.shift();
    if (!token) throw new ExpressionError(`${this.#transform} needs ${what}`, this.#endOffset);
    return read(token);
  }

  optional<Value>(read: Read<Value>): Value | undefined {
    const token = this.#left.shift();
    return token && read(token);
  }

  /** Takes the next constant only if it is this word, in any case. */
  keyword(word: string): boolean {
    const isNext = this.peek()?.toLowerCase() === word.toLowerCase();
    if (isNext) this.#left.shift();
    return isNext;
  }

  end(): void {
    const [extra] = this.#left;
    if (extra) throw refuse(extra, `${this.#transform} has no use for this constant`);
  }
}

export function readNumber(token: Token): number {
  const number = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(token.text) ? Number(token.text) : NaN;
  if (!Number.isFinite(number)) throw refuseAsNot(token, 'a number');
  return number;
}

export function readPercent(token: Token): number {
  const percent = readNumber(token);
  if (percent <= 0 || percent > 100) throw refuseAsNot(token, 'a percentile above 0 and at most 100');
  return percent;
}

export function readCount(token: Token): number {
  const count = readNumber(token);
  if (!Number.isInteger(count) || count < 1) throw refuseAsNot(token, 'a whole number above zero');
  return count;
}

/** Reads one of some lower-case words, in any case, as what it stands for. */
export function choice<Value>(options: Readonly<Record<string, Value>>): Read<Value> {
  const values = new Map(Object.entries(options));
  return (token) => {
    const value = values.get(token.text.toLowerCase());
    if (value === undefined) throw refuseAsNot(token, `one of ${[...values.keys()].join(', ')}`);
    return value;
  };
}

export const readBoolean = choice({ true: true, false: false });
