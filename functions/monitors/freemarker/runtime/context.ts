import { Fault } from '../errors.ts';
import { formatDate } from '../format/dates.ts';
import { formatNumber } from '../format/numbers.ts';
import type { Settings } from '../format/settings.ts';
import type { AssignmentScope, Block } from '../syntax/ast.ts';
import { Budget } from './budget.ts';
import { ModelReader, type TemplateModel } from './model.ts';
import { BOOLEAN, Moment, NUMBER, STRING, typeName, type LetterCase, type Numeric, type Value } from './values.ts';

/** One call of a macro or function. */
export interface Frame {
  readonly locals: Map<string, Value>;
  /** What `<#nested>` runs: the body of the call, in the caller's scope. */
  readonly nested?: { readonly body: Block; readonly names: readonly string[]; readonly scope: Scope } | undefined;
}

export interface Loop {
  readonly names: readonly string[];
  readonly index: number;
  readonly hasNext: boolean;
}

/** The variables of a block. The outermost scope of a frame holds its locals. */
export interface Scope {
  readonly variables?: ReadonlyMap<string, Value | undefined>;
  readonly outer?: Scope;
  readonly frame?: Frame | undefined;
  readonly loop?: Loop;
  /** What `<#items>` goes through. */
  readonly listed?: Value;
}

/** Why a block ended early. */
export type Jump = 'break' | 'continue' | { readonly returnFrom: Frame | undefined; readonly value: Value | undefined };
type Execute = (block: Block, context: Context) => Jump | undefined;

const STEPS_PER_FORMAT = 5;

/** The state of one rendering. */
export class Context {
  readonly budget = new Budget();
  readonly model: ModelReader;
  readonly settings: Settings;
  readonly now: number;
  readonly execute: Execute;
  /** Where in the source the work is, for error messages. */
  offset = 0;
  scope: Scope = {};
  /** The message of the fault that `<#recover>` is handling. */
  recoveredFault: string | undefined;
  /** The case in which to print the template's own text, if not as written. */
  textCase: LetterCase | undefined;
  readonly #assigned = new Map<string, Value>();
  readonly #globals = new Map<string, Value>();
  #output = '';

  constructor(model: TemplateModel, settings: Settings, now: number, execute: Execute) {
    this.model = new ModelReader(model);
    this.settings = settings;
    this.now = now;
    this.execute = execute;
  }

  lookUp(name: string): Value | undefined {
    this.budget.scan(name.length);
    const scope = this.findScope(({ variables }) => variables?.has(name) === true);
    if (scope) return scope.variables?.get(name);
    return this.#assigned.get(name) ?? this.#globals.get(name) ?? this.model.get(name);
  }

  assign(scope: AssignmentScope, name: string, value: Value): void {
    if (scope === 'local') this.scope.frame?.locals.set(name, value);
    else (scope === 'global' ? this.#globals : this.#assigned).set(name, value);
  }

  /** The innermost scope that passes the test. */
  findScope(test: (scope: Scope) => boolean): Scope | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope && !test(scope)) scope = scope.outer;
    return scope;
  }

  within<Result>(scope: Scope, work: () => Result): Result {
    const previous = this.scope;
    this.scope = scope;
    try {
      return work();
    } finally {
      this.scope = previous;
    }
  }

  write(text: string): void {
    this.budget.write(text.length, this.#output.length);
    this.#output += text;
  }

  /** Collects what a block prints instead of printing it. */
  capture(work: () => Jump | undefined): { text: string; jump: Jump | undefined } {
    const previous = this.#output;
    this.#output = '';
    try {
      const jump = work();
      return { text: this.#output, jump };
    } finally {
      this.#output = previous;
    }
  }

  /** A value as `${…}` prints it. */
  toText(value: Value): string {
    const text = STRING.from(value);
    if (text !== undefined) return text;
    const formattable = value instanceof Moment ? value : NUMBER.from(value);
    if (formattable !== undefined) return this.format(formattable);

    const truth = BOOLEAN.from(value);
    if (truth === undefined) throw new Fault(`Cannot print ${typeName(value)}`);
    if (!this.settings.booleanWords) throw new Fault('Cannot print a boolean: add ?c or ?then("yes", "no")');
    return this.settings.booleanWords[truth ? 0 : 1];
  }

  format(value: Numeric | Moment, format?: string): string {
    const { settings } = this;
    const chosen = format ?? settings.formats[value instanceof Moment ? value.kind : 'number'];
    const text =
      value instanceof Moment ? formatDate(value, chosen, settings) : formatNumber(value, chosen, settings.locale);
    this.budget.spend(STEPS_PER_FORMAT + chosen.length + text.length / 4);
    return text;
  }
}

/** A scope inside another, in the same frame. */
export function innerScope(outer: Scope, contents: Pick<Scope, 'variables' | 'loop' | 'listed'>): Scope {
  return { outer, frame: outer.frame, ...contents };
}
