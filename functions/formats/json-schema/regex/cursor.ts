/** The message completes "is not a Java regex: ". */
export class RegexFault extends Error {}

/** A position in a Java pattern. Past the end, every character is the empty string. */
export class RegexCursor {
  /** The `x` flag, under which whitespace and `#` comments mean nothing. */
  ignoresWhitespace = false;
  readonly groupNames = new Set<string>();
  readonly #characters: readonly string[];
  #position = 0;

  constructor(pattern: string) {
    this.#characters = Array.from(expandQuotes(pattern));
  }

  peek(): string {
    if (this.ignoresWhitespace) this.#skipIgnored();
    return this.peekRaw();
  }

  peekRaw(offset = 0): string {
    return this.#characters[this.#position + offset] ?? '';
  }

  next(): string {
    this.peek();
    return this.nextRaw();
  }

  nextRaw(): string {
    const character = this.peekRaw();
    this.#position += 1;
    return character;
  }

  take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#position += 1;
    return true;
  }

  takeWhile(allowed: RegExp, limit = Infinity): string {
    let taken = '';
    while (taken.length < limit && allowed.test(this.peek())) taken += this.nextRaw();
    return taken;
  }

  /** Reads `name>`. */
  readGroupName(): string {
    const name = this.takeWhile(/[A-Za-z\d]/);
    if (/^[A-Za-z]/.test(name) && this.take('>')) return name;
    throw new RegexFault("a group's name must be a letter followed by letters and digits");
  }

  #skipIgnored(): void {
    let isInComment = false;
    for (let next = this.peekRaw(); next !== ''; next = this.peekRaw()) {
      if (next === '#') isInComment = true;
      else if (next === '\n' || next === '\r') isInComment = false;
      if (!isInComment && !' \t\n\v\f\r'.includes(next)) return;
      this.#position += 1;
    }
  }
}

/** Rewrites `\Q…\E` as single escaped characters. */
function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (escape: string, quoted: string | undefined) =>
    quoted === undefined ? escape : quoted.replace(/[^A-Za-z]/gu, (one) => hexEscape(one.codePointAt(0) ?? 0)),
  );
}

export function hexEscape(codePoint: number): string {
  return `\\x{${codePoint.toString(16)}}`;
}
