/** Makes a text of about `size` characters, or two versions of one to be compared. */
export type Shape = (size: number) => string | readonly [string, string];

/** The most that is stored of a schema. A shape that is refused at once can always have this size. */
export const FULL_SIZE = 1024 * 1024;

/** As many pieces as fit in `size` characters. Each gets a short name of its own, and its number from 1. */
export function fill(size: number, piece: (name: string, number: number) => string, separator = ',') {
  const pieces: string[] = [];
  for (let length = 0; ;) {
    const next = piece(`_${pieces.length.toString(36)}`, pieces.length + 1);
    length += next.length + separator.length;
    if (length > size) return pieces.join(separator);
    pieces.push(next);
  }
}

export const run = (size: number, piece: string) => piece.repeat(size / piece.length);

export const nest = (depth: number, open: string, innermost: string, close: string) =>
  open.repeat(depth) + innermost + close.repeat(depth);

export const versions = <Part>(before: Part, after: Part, make: (part: Part) => string) =>
  [make(before), make(after)] as const;
