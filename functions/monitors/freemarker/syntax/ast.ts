import type Big from 'big.js';

export interface Template {
  readonly source: string;
  readonly body: Block;
  /** Macros and functions, which may be used above their definitions. */
  readonly macros: readonly Macro[];
}

/** `at` is the offset in the source, for error messages. */
type Located<Shape> = Readonly<Shape & { at: number }>;

export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type BinaryOperator = Comparison | Arithmetic | '&&' | '||';

export type Expression = Located<
  | { kind: 'literal'; value: string | boolean | Big }
  | { kind: 'interpolated'; parts: readonly Expression[] }
  | { kind: 'sequence'; items: readonly Expression[] }
  | { kind: 'hash'; entries: readonly (readonly [key: Expression, value: Expression])[] }
  | { kind: 'variable'; name: string }
  | { kind: 'special'; name: string }
  | { kind: 'group'; inner: Expression }
  | { kind: 'member'; target: Expression; key: Expression }
  | { kind: 'call'; target: Expression; args: readonly Expression[] }
  | { kind: 'builtin'; target: Expression; name: string; args: readonly Expression[] }
  | { kind: 'default'; target: Expression; fallback: Expression | undefined }
  | { kind: 'exists'; target: Expression }
  | { kind: 'unary'; operator: '!' | '-' | '+'; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'range'; operator: '..' | '..<' | '..*'; start: Expression; end: Expression | undefined }
  | { kind: 'lambda'; parameter: string; body: Expression }
>;

export type AssignmentScope = 'assign' | 'global' | 'local';

export type Trim = 'trim-left' | 'trim-right' | 'no-trim';

export interface Branch {
  /** The condition of an `if`, or the value of a `case`. Absent for `else` and `default`. */
  readonly test: Expression | undefined;
  readonly body: Block;
}

export interface Parameter {
  readonly name: string;
  readonly fallback: Expression | undefined;
}

export interface Arguments {
  readonly positional: readonly Expression[];
  readonly named: ReadonlyMap<string, Expression>;
}

/** The only node that changes once made: white-space is stripped when the whole template has been read. */
export interface Text {
  readonly kind: 'text';
  readonly at: number;
  text: string;
}

export type Statement =
  | Text
  | Located<
      | { kind: 'comment' | 'break' | 'continue' }
      | { kind: 'trim'; trims: readonly Trim[] }
      | { kind: 'print'; value: Expression }
      | { kind: 'if'; branches: readonly Branch[] }
      | { kind: 'switch'; value: Expression; branches: readonly Branch[] }
      | { kind: 'list'; source: Expression; names: readonly string[]; body: Block; otherwise: Block }
      | { kind: 'items'; names: readonly string[]; body: Block }
      | { kind: 'sep' | 'block'; body: Block }
      | { kind: 'compress'; singleLine: Expression | undefined; body: Block }
      | { kind: 'assign'; scope: AssignmentScope; values: readonly (readonly [name: string, value: Expression])[] }
      | { kind: 'capture'; scope: AssignmentScope; name: string; body: Block }
      | {
          kind: 'macro';
          isFunction: boolean;
          name: string;
          parameters: readonly Parameter[];
          rest?: string;
          body: Block;
        }
      | { kind: 'invoke'; target: Expression; args: Arguments; names: readonly string[]; body: Block }
      | { kind: 'nested'; args: readonly Expression[] }
      | { kind: 'return' | 'stop'; value: Expression | undefined }
      | { kind: 'attempt'; body: Block; recovery: Block }
      | { kind: 'setting'; name: string; value: Expression }
    >;

export type Block = readonly Statement[];

type OfKind<Node, Kind> = Node extends { kind: infer Kinds } ? (Kind extends Kinds ? Node : never) : never;
export type ExpressionOf<Kind extends Expression['kind']> = OfKind<Expression, Kind>;
export type StatementOf<Kind extends Statement['kind']> = OfKind<Statement, Kind>;
export type Macro = StatementOf<'macro'>;
