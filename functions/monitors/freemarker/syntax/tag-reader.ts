import type { Block, Expression, Macro } from './ast.ts';
import { ExpressionParser } from './expression-parser.ts';
import { Scanner } from './scanner.ts';
import { acceptString } from './string-literal.ts';
import { WhitespaceStripper } from './whitespace.ts';

/** What surrounds the statement being read, which decides where `<#break>` and its like may stand. */
export interface Surroundings {
  readonly routine?: 'macro' | 'function';
  readonly inLoop?: boolean;
  readonly inSwitch?: boolean;
  /** Present in a `<#list>` that has no `as`. */
  readonly listing?: { hasItems: boolean } | undefined;
  /** The rules of the enclosing `<#escape>` directives, innermost first. */
  readonly escapes: readonly Expression[];
}

/** A directive's opening tag, read as far as its name. */
export interface Tag {
  readonly name: string;
  readonly at: number;
}

const TWO_WORD_NAMES = new Map([
  ['elseIf', 'elseif'],
  ['noParse', 'noparse'],
  ['noEscape', 'noescape'],
]);
const TWO_WORD_NAMES_IN_LOWER_CASE = new Set(TWO_WORD_NAMES.values());
const OPENING_TAG = /<#([A-Za-z_]+)/y;
const CLOSING_TAG = /<\/#([A-Za-z_]+)\s*>/y;

/** The state of parsing a template, with the steps that the parsers of directives share. */
export class TagReader {
  readonly scanner: Scanner;
  readonly expressions: ExpressionParser;
  readonly whitespace: WhitespaceStripper;
  readonly macros: Macro[] = [];
  surroundings: Surroundings = { escapes: [] };
  readonly #parseBlock: (reader: TagReader) => Block;

  constructor(source: string, parseBlock: (reader: TagReader) => Block) {
    this.scanner = new Scanner(source);
    this.expressions = new ExpressionParser(this.scanner, 'tag');
    this.whitespace = new WhitespaceStripper(source);
    this.#parseBlock = parseBlock;
  }

  /** Reads `<#name` if it comes next and, when `wanted` is given, has that name. */
  open(wanted?: string): Tag | undefined {
    const at = this.scanner.offset;
    const name = this.#readTag(OPENING_TAG, wanted);
    return name === undefined ? undefined : { name, at };
  }

  /** Reads the `>` of a tag, and then statements up to a closing or dividing tag. */
  body(changes: Partial<Surroundings> = {}): Block {
    this.scanner.expect('>');
    const outer = this.surroundings;
    this.surroundings = { ...outer, ...changes };
    const block = this.scanner.nested(() => this.#parseBlock(this));
    this.whitespace.addBlock(block, this.scanner.offset, false);
    this.surroundings = outer;
    return block;
  }

  /** Reads the body and closing tag of a directive that has no dividing tags. */
  enclosed(tag: Tag, changes?: Partial<Surroundings>): Block {
    const block = this.body(changes);
    this.close(tag);
    return block;
  }

  /** Reads the `>` or `/>` of a directive that has no body. */
  end(): void {
    this.scanner.expect(/\/?>/y, '">"');
  }

  acceptClose(name: string): boolean {
    return this.#readTag(CLOSING_TAG, name) !== undefined;
  }

  close({ name, at }: Tag): void {
    if (this.acceptClose(name)) return;
    if (this.scanner.isDone) throw this.scanner.error(`<#${name}> has no </#${name}>`, at);
    throw this.scanner.unexpected(`</#${name}>`);
  }

  /** The name of a new variable, which may be quoted. */
  variableName(): string {
    return acceptString(this.scanner)?.value ?? this.scanner.expectName();
  }

  names(): string[] {
    const names = [this.scanner.expectName()];
    while (this.scanner.accept(',')) names.push(this.scanner.expectName());
    return names;
  }

  require(isAllowed: boolean | undefined, { name, at }: Tag, place: string): void {
    if (!isAllowed) throw this.scanner.error(`<#${name}> belongs inside ${place}`, at);
  }

  #readTag(pattern: RegExp, wanted: string | undefined): string | undefined {
    const [text, written] = this.scanner.peek(pattern) ?? [];
    if (text === undefined || written === undefined) return undefined;
    const name = TWO_WORD_NAMES.get(written) ?? written;
    if (wanted !== undefined && name !== wanted) return undefined;
    this.scanner.read(text);
    if (TWO_WORD_NAMES_IN_LOWER_CASE.has(name)) this.scanner.noteStyle(written, name !== written);
    return name;
  }
}
