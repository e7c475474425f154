import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { convertToAttr } from '@aws-sdk/util-dynamodb';

/** A condition or update whose values stay apart from its text. */
export class Expression {
  readonly parts: readonly string[];
  readonly values: readonly unknown[];

  constructor(parts: readonly string[], values: readonly unknown[]) {
    this.parts = parts;
    this.values = values;
  }
}

/**
 * Builds an expression. `#name` stands for the attribute `name`; an interpolated expression is spliced in.
 * @example expression`#dueAt <= ${now} AND ${ITEM_EXISTS}`
 */
export function expression(parts: TemplateStringsArray, ...values: unknown[]): Expression {
  return new Expression(parts, values);
}

export const ITEM_EXISTS = expression`attribute_exists(#pk)`;
export const ITEM_IS_NEW = expression`attribute_not_exists(#pk)`;

type Compiled<Field extends string> = Record<Field, string> & {
  ExpressionAttributeNames?: Record<string, string>;
  ExpressionAttributeValues?: Record<string, AttributeValue>;
};

/** Turns a request's expressions into its fields, with one set of placeholders for them all. */
export function compile<Field extends string>(expressions: Record<Field, Expression | undefined>): Compiled<Field> {
  const names: [string, string][] = [];
  const values: [string, AttributeValue][] = [];

  const placeholderFor = (value: unknown): string => {
    if (value instanceof Expression) return textOf(value);
    const placeholder = `:v${values.length}`;
    values.push([placeholder, convertToAttr(value, { removeUndefinedValues: true })]);
    return placeholder;
  };
  const textOf = ({ parts, values: given }: Expression): string => {
    for (const [name] of parts.join(' ').matchAll(/#\w+/g)) names.push([name, name.slice(1)]);
    return parts.map((part, i) => (i < given.length ? part + placeholderFor(given[i]) : part)).join('');
  };

  const fields = Object.entries<Expression | undefined>(expressions).map(([field, each]) => [
    field,
    each && textOf(each),
  ]);
  return {
    ...(Object.fromEntries(fields) as Record<Field, string>),
    ExpressionAttributeNames: names.length > 0 ? Object.fromEntries(names) : undefined,
    ExpressionAttributeValues: values.length > 0 ? Object.fromEntries(values) : undefined,
  };
}
