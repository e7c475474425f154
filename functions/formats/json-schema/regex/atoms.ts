/** The escapes and character classes of a Java pattern. */

import { hexEscape, type RegexCursor, RegexFault } from './cursor.ts';

export interface Atom {
  /** Absent where RE2 has no equivalent. */
  readonly re2: string | undefined;
  /** Present when the atom is one character, and so can bound a range. */
  readonly codePoint?: number;
}

type Context = 'pattern' | 'class';

const MAX_CODE_POINT = 0x10_ff_ff;
const HEX_DIGIT = /[\dA-Fa-f]/;
const CONTROL_CHARACTERS = new Map(Object.entries({ a: '\x07', e: '\x1B', f: '\f', n: '\n', r: '\r', t: '\t' }));
const SPACE_CLASSES = new Map(
  Object.entries({ h: String.raw`\t\x{180e}\p{Zs}`, v: String.raw`\n-\r\x{85}\x{2028}\x{2029}` }),
);
const POSITIONS = new Map(Object.entries({ A: '\\A', G: '\\A', b: '\\b', B: '\\B', z: '\\z', Z: '(?:\\n?\\z)' }));
const POSIX_CLASSES = /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;
const CATEGORIES = /^(?:L[ultmoCD1]?|M[nec]?|N[dlo]?|Z[slp]?|C[cfosn]?|P[dsecoif]?|S[mcko]?|all)$/;
/** Scripts, blocks and the like. Their names are not checked. */
const NAMED_PROPERTIES = /^(?:Is|In|java|(?:sc|script|blk|block|gc|general_category)=)(.+)$/;

export function literal(character: string): Atom {
  return fromCodePoint(character.codePointAt(0) ?? 0);
}

function fromCodePoint(codePoint: number): Atom {
  return { re2: hexEscape(codePoint), codePoint };
}

/** Starts after the backslash. */
export function readEscape(cursor: RegexCursor, context: Context): Atom {
  const letter = cursor.nextRaw();
  if (letter === '') throw new RegexFault('it ends in a backslash');
  if (!/[A-Za-z\d]/.test(letter)) return literal(letter);

  const atom =
    readCharacterEscape(cursor, letter) ??
    readSetEscape(cursor, letter, context) ??
    (context === 'pattern' ? readStructuralEscape(cursor, letter) : undefined);
  if (atom === undefined) throw new RegexFault(`\\${letter} is an unknown, misplaced or incomplete escape`);
  return atom;
}

function readCharacterEscape(cursor: RegexCursor, letter: string): Atom | undefined {
  const control = CONTROL_CHARACTERS.get(letter);
  if (control !== undefined) return literal(control);
  switch (letter) {
    case '0':
      return fromDigits(cursor.takeWhile(/[0-7]/, cursor.peek() <= '3' ? 3 : 2), 8, 1);
    case 'u':
      return readUnicodeEscape(cursor);
    case 'x':
      return cursor.peek() === '{' ? fromDigits(readBraces(cursor), 16, 1) : readHex(cursor, 2);
    case 'c':
      return cursor.peek() === '' ? undefined : fromCodePoint((cursor.next().codePointAt(0) ?? 0) ^ 64);
    case 'N':
      return readBraces(cursor) === '' ? undefined : { re2: undefined };
    default:
      return undefined;
  }
}

/** Two escapes that form a surrogate pair are one character. */
function readUnicodeEscape(cursor: RegexCursor): Atom | undefined {
  const first = readHex(cursor, 4);
  const high = first?.codePoint ?? 0;
  const following = [0, 1, 2, 3, 4, 5].map((offset) => cursor.peekRaw(offset)).join('');
  if (high < 0xd8_00 || high > 0xdb_ff || !/^\\u[dD][c-fC-F][\dA-Fa-f]{2}$/.test(following)) return first;
  cursor.takeWhile(/./, following.length);
  return literal(String.fromCharCode(high, Number.parseInt(following.slice(2), 16)));
}

function readHex(cursor: RegexCursor, length: number): Atom | undefined {
  return fromDigits(cursor.takeWhile(HEX_DIGIT, length), 16, length);
}

function fromDigits(digits: string, radix: number, minLength: number): Atom | undefined {
  const codePoint = Number.parseInt(digits, radix);
  const isValid = digits.length >= minLength && /^[\dA-Fa-f]+$/.test(digits) && codePoint <= MAX_CODE_POINT;
  return isValid ? fromCodePoint(codePoint) : undefined;
}

/** The text in `{…}`, or nothing if a brace is missing. */
function readBraces(cursor: RegexCursor): string {
  const content = cursor.take('{') ? cursor.takeWhile(/[^}]/) : '';
  return cursor.take('}') ? content : '';
}

function readSetEscape(cursor: RegexCursor, letter: string, context: Context): Atom | undefined {
  if ('dDsSwW'.includes(letter)) return { re2: `\\${letter}` };

  const isNegated = letter === letter.toUpperCase();
  const spaces = SPACE_CLASSES.get(letter.toLowerCase());
  if (spaces !== undefined) {
    if (context === 'pattern') return { re2: `[${isNegated ? '^' : ''}${spaces}]` };
    return { re2: isNegated ? undefined : spaces };
  }
  if (letter.toLowerCase() !== 'p') return undefined;

  const name = cursor.peek() === '{' ? readBraces(cursor) : cursor.next();
  const bareName = NAMED_PROPERTIES.exec(name.replace(/^\w+=/, (key) => key.toLowerCase()))?.[1];
  if (POSIX_CLASSES.test(name)) {
    const posix = `[:${isNegated ? '^' : ''}${name.toLowerCase()}:]`;
    return { re2: context === 'class' ? posix : `[${posix}]` };
  }
  if (bareName === undefined && !CATEGORIES.test(name)) {
    throw new RegexFault('a \\p names an unknown character property');
  }
  return { re2: `\\${letter}{${bareName ?? name}}` };
}

function readStructuralEscape(cursor: RegexCursor, letter: string): Atom | undefined {
  if (letter === 'b' && cursor.peek() === '{' && cursor.peekRaw(1) === 'g') {
    return readBraces(cursor) === 'g' ? { re2: undefined } : undefined;
  }
  const isNamedBackreference = letter === 'k' && cursor.take('<') && cursor.groupNames.has(cursor.readGroupName());
  if (isNamedBackreference || /[1-9RX]/.test(letter)) return { re2: undefined };
  return POSITIONS.has(letter) ? { re2: POSITIONS.get(letter) } : undefined;
}

/** Starts after the `[`. Classes may nest. */
export function readCharacterClass(cursor: RegexCursor): Atom {
  const pieces: (string | undefined)[] = [takeNegation(cursor) ? '[^' : '['];
  let isAtStart = true;

  for (let depth = 1; depth > 0;) {
    const character = cursor.next();
    if (character === '') {
      throw new RegexFault('a [ is never closed (a ] right after [ or [^ is an ordinary character)');
    }
    if (character === '[') {
      depth += 1;
      if (takeNegation(cursor)) pieces.push(undefined);
    } else if (character === ']' && !isAtStart) {
      depth -= 1;
    } else {
      const isIntersection = character === '&' && cursor.take('&');
      pieces.push(isIntersection ? undefined : readRange(cursor, character));
    }
    isAtStart = character === '[';
  }
  return { re2: pieces.includes(undefined) ? undefined : `${pieces.join('')}]` };
}

function takeNegation(cursor: RegexCursor): boolean {
  return cursor.peekRaw() === '^' && cursor.take('^');
}

function readRange(cursor: RegexCursor, first: string): string | undefined {
  const low = readMember(cursor, first, cursor.peekRaw(1) === '-');
  if (low.codePoint === undefined || cursor.peek() !== '-' || '[]'.includes(cursor.peekRaw(1))) return low.re2;

  cursor.next();
  const high = readMember(cursor, cursor.next(), true);
  if (high.codePoint === undefined || high.codePoint < low.codePoint) {
    throw new RegexFault('a range such as a-z is illegal');
  }
  return `${low.re2}-${high.re2}`;
}

function readMember(cursor: RegexCursor, character: string, isBesideHyphen: boolean): Atom {
  if (character !== '\\') return literal(character);
  // In a range, Java reads \v as the vertical tab alone.
  return isBesideHyphen && cursor.peekRaw() === 'v' && cursor.take('v') ? literal('\v') : readEscape(cursor, 'class');
}
