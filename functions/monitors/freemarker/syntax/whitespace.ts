/** White-space stripping: a line that holds only tags and comments leaves nothing in the output. */

import type { Statement, Text } from './ast.ts';

export type Mark = 'content' | 'trim-left' | 'trim-right' | 'no-trim';

/** The template, or the body of a macro or capture. The lines around a body do not see what is in it. */
interface Region {
  readonly marks: Set<`${Mark} ${number}`>;
  readonly outer: Region | undefined;
}

const LINE_BREAK = /\r\n?|\n/g;
const AFTER_LINE_BREAK = /(?<=\n|\r(?!\n))/;
const SILENT = new Set<Statement['kind']>(['assign', 'macro', 'setting', 'comment']);

const isBlank = (text: string): boolean => /^[ \t\r\n\f\v]*$/.test(text);
const endsLine = (text: string): boolean => text.endsWith('\n') || text.endsWith('\r');

export class WhitespaceStripper {
  readonly #lineStarts: readonly number[];
  readonly #texts: { readonly node: Text; readonly region: Region; readonly isOpening: boolean }[] = [];
  #region: Region = { marks: new Set(), outer: undefined };

  constructor(source: string) {
    this.#lineStarts = [0, ...Array.from(source.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
  }

  /** Notes something about the line that holds an offset. */
  mark(mark: Mark, offset: number): void {
    this.#region.marks.add(`${mark} ${this.#lineAt(offset)}`);
  }

  apart<Result>(parse: () => Result): Result {
    const outer = this.#region;
    this.#region = { marks: new Set(), outer };
    const result = parse();
    this.#region = outer;
    return result;
  }

  /** Takes note of the texts directly in a block, and drops the blank ones between statements that print nothing. */
  addBlock(block: readonly Statement[], isTopLevel: boolean): void {
    const isSilent = (neighbour: Statement | undefined): boolean =>
      neighbour ? SILENT.has(neighbour.kind) : isTopLevel;
    block.forEach((node, index) => {
      if (node.kind !== 'text') return;
      if (isBlank(node.text) && block.length > 1 && isSilent(block[index - 1]) && isSilent(block[index + 1]))
        node.text = '';
      else this.#addText(node, isTopLevel && index === 0);
    });
  }

  strip(): void {
    for (const { node, region, isOpening } of this.#texts) {
      const firstLine = this.#lineAt(node.at);
      const pieces = node.text.split(AFTER_LINE_BREAK).map((piece, index) => {
        const has = (mark: Mark): boolean => isMarked(region, `${mark} ${firstLine + index}`);
        const startsLine = index > 0 || this.#lineStarts[firstLine] === node.at;
        // A whole line has no tag on it, and neither has the rest of a line between two tags an edge to strip.
        if (startsLine === endsLine(piece)) return piece;
        if (startsLine && has('trim-left')) return piece.trimStart();
        if (!startsLine && has('trim-right')) return piece.trimEnd();
        // FreeMarker never strips the text that opens a template, unless asked.
        return isOpening || has('content') || has('no-trim') ? piece : '';
      });
      node.text = pieces.join('');
    }
  }

  #addText(node: Text, isOpening: boolean): void {
    this.#texts.push({ node, region: this.#region, isOpening });
    const pieces = node.text.split(AFTER_LINE_BREAK);
    const isBetweenTags = pieces.length === 1 && !endsLine(node.text);
    if (isBetweenTags || !isBlank(pieces[0] ?? '')) this.mark('content', node.at);
    if (!isBlank(pieces.at(-1) ?? '')) this.mark('content', node.at + node.text.length - 1);
  }

  #lineAt(offset: number): number {
    let [low, high] = [0, this.#lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle;
    }
    return low;
  }
}

function isMarked(region: Region | undefined, mark: `${Mark} ${number}`): boolean {
  return region !== undefined && (region.marks.has(mark) || isMarked(region.outer, mark));
}
