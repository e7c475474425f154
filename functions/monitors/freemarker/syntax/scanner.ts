import { quote, TemplateSyntaxError } from '../errors.ts';
import { MAX_NESTING } from '../limits.ts';

/** What the scanner of a template shares with those of the string literals in it. */
interface Shared {
  readonly source: string;
  depth: number;
  /** The first name of several words, which settles whether the template writes them_so or themSo. */
  firstStyled?: { readonly name: string; readonly isCamel: boolean };
}

const SPACE = /[ \t\r\n]*/y;
const COMMENT_START = /[<[][#!]--/y;
const COMMENT_END = /--[>\]]/g;
const NAME = /(?:[\p{L}$_@]|\\[-.:#])(?:[\p{L}\p{N}\p{M}$_@]|\\[-.:#])*/uy;

/** A position in a text. `read` takes what is right there; `accept` and `expect` first skip space and comments. */
export class Scanner {
  readonly text: string;
  position = 0;
  readonly #shared: Shared;
  readonly #fixedOffset: number | undefined;

  constructor(text: string, shared: Shared = { source: text, depth: 0 }, fixedOffset?: number) {
    this.text = text;
    this.#shared = shared;
    this.#fixedOffset = fixedOffset;
  }

  /** A scanner for the value of the string literal at `offset`. All that it reads is reported at that place. */
  inside(value: string, offset: number): Scanner {
    return new Scanner(value, this.#shared, offset);
  }

  get offset(): number {
    return this.#fixedOffset ?? this.position;
  }

  get isDone(): boolean {
    return this.position >= this.text.length;
  }

  /** Patterns must be sticky. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    return pattern.exec(this.text);
  }

  read(token: string | RegExp): string | undefined {
    const found = typeof token === 'string' ? token : this.peek(token)?.[0];
    if (found === undefined || !this.text.startsWith(found, this.position)) return undefined;
    this.position += found.length;
    return found;
  }

  /** Reads up to the next match of a global pattern, or else to the end. */
  readUntil(pattern: RegExp): string {
    const start = this.position;
    this.position = this.peek(pattern)?.index ?? this.text.length;
    return this.text.slice(start, this.position);
  }

  /** Returns the offset of what follows. */
  skipSpace(): number {
    for (this.read(SPACE); this.read(COMMENT_START); this.read(SPACE)) {
      this.readUntil(COMMENT_END);
      if (!this.read(COMMENT_END)) throw this.unexpected('the end of the comment');
    }
    return this.offset;
  }

  sees(pattern: RegExp): boolean {
    this.skipSpace();
    return this.peek(pattern) !== null;
  }

  accept(token: string | RegExp): string | undefined {
    this.skipSpace();
    return this.read(token);
  }

  expect(token: string | RegExp, description = `"${String(token)}"`): string {
    const found = this.accept(token);
    if (found === undefined) throw this.unexpected(description);
    return found;
  }

  acceptName(): string | undefined {
    return this.accept(NAME)?.replaceAll('\\', '');
  }

  expectName(description = 'a name'): string {
    return this.expect(NAME, description).replaceAll('\\', '');
  }

  /** Whether a name comes next, with the pattern after it. Reads nothing. */
  seesNameBefore(pattern: RegExp): boolean {
    const start = this.position;
    const isSeen = this.acceptName() !== undefined && this.sees(pattern);
    this.position = start;
    return isSeen;
  }

  /** Turns `upperCase` into `upper_case`. A template may use either style, but not both. */
  snakeCase(name: string): string {
    const snake = name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    if (name.includes('_')) this.noteStyle(name, false);
    if (snake !== name) this.noteStyle(name, true);
    return snake;
  }

  noteStyle(name: string, isCamel: boolean): void {
    const first = (this.#shared.firstStyled ??= { name, isCamel });
    if (first.isCamel === isCamel) return;
    throw this.error(
      `${quote(name)} and ${quote(first.name)} mix naming styles: keep to one`,
      this.offset - name.length,
    );
  }

  nested<Result>(parse: () => Result): Result {
    this.#shared.depth += 1;
    if (this.#shared.depth > MAX_NESTING) throw this.error(`The template nests more than ${MAX_NESTING} levels deep`);
    const result = parse();
    this.#shared.depth -= 1;
    return result;
  }

  error(reason: string, offset = this.offset): TemplateSyntaxError {
    return new TemplateSyntaxError(reason, this.#shared.source, this.#fixedOffset ?? offset);
  }

  unexpected(expected: string): TemplateSyntaxError {
    const found = this.isDone ? 'the end' : quote(this.peek(/<\/?[#@]\w*>?|\w+|./suy)?.[0] ?? '');
    return this.error(`Expected ${expected}, but found ${found}`);
  }
}
