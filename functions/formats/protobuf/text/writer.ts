import { InvalidSchemaError, MAX_NESTING } from '../../format.ts';
import { budgetOf, MAX_PRINTED_LENGTH } from '../limits.ts';

const INDENT = '  ';

/** Builds indented text, and refuses any that would be too large or too deep to read back. */
export class Writer {
  readonly #chunks: string[] = [];
  readonly #budget = budgetOf(MAX_PRINTED_LENGTH, 'The schema has too many characters once it is formatted');
  #indent = '';
  #depth = 0;
  #atLineStart = true;

  write(text: string): void {
    this.#append(this.#atLineStart ? this.#indent + text : text);
    this.#atLineStart = false;
  }

  endLine(text = ''): void {
    this.write(`${text}\n`);
    this.#atLineStart = true;
  }

  indented(print: () => void): void {
    const outer = this.#indent;
    this.#indent += INDENT;
    print();
    this.#indent = outer;
  }

  /** Counts one level of nesting, wherever the parser does. */
  nested(print: () => void): void {
    this.#depth += 1;
    if (this.#depth > MAX_NESTING) {
      throw new InvalidSchemaError(`The schema is nested more than ${MAX_NESTING} levels deep once it is formatted`);
    }
    print();
    this.#depth -= 1;
  }

  toString(): string {
    return this.#chunks.join('');
  }

  #append(text: string): void {
    this.#budget.spend(text.length);
    this.#chunks.push(text);
  }
}
