import type { Scanner } from './scanner.ts';

const RAW = /r(?:"[^"]*"|'[^']*')/y;
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', l: '<', g: '>', a: '&' }));
const SELF_ESCAPING = `"'\\{=`;

export interface StringLiteral {
  readonly value: string;
  readonly hasInterpolation: boolean;
}

export function acceptString(scanner: Scanner): StringLiteral | undefined {
  const raw = scanner.accept(RAW);
  if (raw !== undefined) return { value: raw.slice(2, -1), hasInterpolation: false };
  if (!scanner.sees(/["']/y)) return undefined;

  const start = scanner.offset;
  const quoted = scanner.read(QUOTED);
  if (quoted === undefined) throw scanner.error('The string has no closing quote');
  const value = quoted
    .slice(1, -1)
    .replace(/\\(?:x([\da-fA-F]{1,4})|(.))/gs, (_, hex?: string, letter = ''): string => {
      if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
      return unescaped(String(letter), scanner, start);
    });
  return { value, hasInterpolation: /[$#]\{/.test(quoted) };
}

function unescaped(letter: string, scanner: Scanner, offset: number): string {
  const character = SELF_ESCAPING.includes(letter) ? letter : ESCAPES.get(letter);
  if (character !== undefined) return character;
  throw scanner.error(`Unknown escape \\${letter}: double the backslash, or write r"…"`, offset);
}
