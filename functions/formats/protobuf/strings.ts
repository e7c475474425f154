/** String literals: their escapes in both directions, and their bytes. */

const CONTROL_CHARACTERS = new Map(Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }));
const LETTERS = new Map([...CONTROL_CHARACTERS].map(([letter, character]) => [character, letter]));

const ESCAPE = /\\(?:[xX]([0-9a-fA-F]{1,2})|([0-7]{1,3})|([^]))/g;

/** An escape with no meaning here, `\u` included, just loses its backslash, as it does in Confluent. */
export function decodeEscapes(literal: string): string {
  return literal.replace(ESCAPE, (_, hex: string | undefined, octal: string | undefined, other: string) => {
    if (hex !== undefined) return String.fromCharCode(parseInt(hex, 16));
    if (octal !== undefined) return String.fromCharCode(parseInt(octal, 8));
    return CONTROL_CHARACTERS.get(other) ?? other;
  });
}

/** Decodes a `bytes` literal to one character per byte. */
export function decodeBytes(literal: string): string {
  // Widened to 16 bits, each byte decodes as the character with its number.
  return decodeEscapes(utf16Decoder.decode(new Uint16Array(toUtf8(literal))));
}

export function quote(text: string): string {
  return `"${escapeWith(text, (character) => character)}"`;
}

export function escapeBytes(bytes: string): string {
  return escapeWith(bytes, (byte) => `\\${(byte.charCodeAt(0) & 0xff).toString(8).padStart(3, '0')}`);
}

function escapeWith(text: string, unprintable: (character: string) => string): string {
  return text.replace(/["'\\]|[^ -~]/g, (character) => {
    if (`"'\\`.includes(character)) return `\\${character}`;
    const letter = LETTERS.get(character);
    return letter === undefined ? unprintable(character) : `\\${letter}`;
  });
}

/** Whether the text can be written without quotes and read back as one token. */
export function isWord(text: string): boolean {
  return /^[\w.-]+$/.test(text);
}

/** Users' text as it appears in an error message. */
export function excerpt(text: string): string {
  return quote(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

const encoder = new TextEncoder();
const utf16Decoder = new TextDecoder('utf-16le');
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function toUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function fromUtf8(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}
