/** White-space stripping: a line that holds only tags and comments leaves nothing in the output. */

import { partitionPoint } from '../../../platform/collections.ts';
import type { Block, Statement, Text, Trim } from './ast.ts';

type Mark = Trim | 'content';

/** The template, or the body of a macro or capture. The lines around a body do not see what is in it. */
interface Region {
  /** Marks by line, each with the offset up to which text heeds it. */
  readonly marks: Map<`${Mark} ${number}`, number>;
  readonly outer: Region | undefined;
}

interface PlacedText {
  readonly node: Text;
  readonly region: Region;
  readonly isOpening: boolean;
}

const LINE_BREAK = /\r\n?|\n/g;
const AFTER_LINE_BREAK = /(?<=\n|\r(?!\n))/;
const SILENT = new Set<Statement['kind']>(['assign', 'macro', 'setting', 'comment']);

const isBlank = (text: string): boolean => /^[ \t\r\n\f\v]*$/.test(text);
const endsLine = (text: string): boolean => text.endsWith('\n') || text.endsWith('\r');

export class WhitespaceStripper {
  readonly #lineStarts: readonly number[];
  readonly #texts: PlacedText[] = [];
  readonly #blocks: { readonly block: Block; readonly isTopLevel: boolean }[] = [];
  #region: Region = { marks: new Map(), outer: undefined };

  constructor(source: string) {
    this.#lineStarts = [0, ...Array.from(source.matchAll(LINE_BREAK), (match) => match.index + match[0].length)];
  }

  /** Notes that the line which holds an offset prints something. */
  markContent(offset: number): void {
    this.#mark('content', offset, Infinity);
  }

  apart<Result>(parse: () => Result): Result {
    const outer = this.#region;
    this.#region = { marks: new Map(), outer };
    const result = parse();
    this.#region = outer;
    return result;
  }

  /** Takes note of what is directly in a block. As in FreeMarker, its trim directives do not reach past its end. */
  addBlock(block: Block, end: number, isTopLevel: boolean): void {
    this.#blocks.push({ block, isTopLevel });
    block.forEach((node, index) => {
      if (node.kind === 'trim') for (const trim of node.trims) this.#mark(trim, node.at, end);
      if (node.kind !== 'text') return;
      this.#texts.push({ node, region: this.#region, isOpening: isTopLevel && index === 0 });
      if (!isFiller(node, block[index - 1], block[index + 1], isTopLevel)) this.#markText(node);
    });
  }

  strip(): void {
    for (const text of this.#texts) this.#stripLineEdges(text);
    for (const { block, isTopLevel } of this.#blocks) dropFillers(block, isTopLevel);
  }

  #stripLineEdges({ node, region, isOpening }: PlacedText): void {
    const firstLine = this.#lineAt(node.at);
    const pieces = node.text.split(AFTER_LINE_BREAK).map((piece, index) => {
      const has = (mark: Mark): boolean => isMarked(region, `${mark} ${firstLine + index}`, node.at);
      const startsLine = index > 0 || this.#lineStarts[firstLine] === node.at;
      // Only a piece between a tag and an edge of its line can be stripped.
      if (startsLine === endsLine(piece)) return piece;
      if (startsLine && has('trim-left')) return piece.trimStart();
      if (!startsLine && has('trim-right')) return piece.trimEnd();
      // FreeMarker never strips the text that opens a template, unless asked.
      return isOpening || has('content') || has('no-trim') || !isBlank(piece) ? piece : '';
    });
    node.text = pieces.join('');
  }

  #mark(mark: Mark, offset: number, until: number): void {
    this.#region.marks.set(`${mark} ${this.#lineAt(offset)}`, until);
  }

  #markText({ text, at }: Text): void {
    const pieces = text.split(AFTER_LINE_BREAK);
    const isWithinLine = pieces.length === 1 && !endsLine(text);
    if (isWithinLine || !isBlank(pieces[0] ?? '')) this.markContent(at);
    if (!isBlank(pieces.at(-1) ?? '')) this.markContent(at + text.length - 1);
  }

  #lineAt(offset: number): number {
    return Math.max(0, partitionPoint(this.#lineStarts, (start) => start <= offset) - 1);
  }
}

function isMarked(region: Region | undefined, mark: `${Mark} ${number}`, offset: number): boolean {
  return region !== undefined && (offset < (region.marks.get(mark) ?? 0) || isMarked(region.outer, mark, offset));
}

/** Blank text between statements that print nothing.  The ends of the template count as such. */
function isFiller(
  { text }: Text,
  before: Statement | undefined,
  after: Statement | undefined,
  isTopLevel: boolean,
): boolean {
  const isSilent = (neighbour: Statement | undefined): boolean => (neighbour ? SILENT.has(neighbour.kind) : isTopLevel);
  return isSilent(before) && isSilent(after) && isBlank(text);
}

function dropFillers(block: Block, isTopLevel: boolean): void {
  if (block.length === 1) return;
  let before: Statement | undefined;
  block.forEach((node, index) => {
    if (node.kind === 'text' && isFiller(node, before, block[index + 1], isTopLevel)) node.text = '';
    const isGone = node.kind === 'trim' || (node.kind === 'text' && node.text === '');
    if (!isGone) before = node;
  });
}
