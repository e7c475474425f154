/** Short descriptions for messages, which stay short however large the schema is. */

import { type Json, printJson } from '../exact-json.ts';
import { type AvroType, isContainer, isNamed } from './model.ts';
import { printNumber } from './numbers.ts';

const MAX_LISTED = 10;
const MAX_LABEL_DEPTH = 4;
const MAX_VALUE_LENGTH = 80;
const MAX_PATH_LENGTH = 200;

/** Such as `int`, `enum Size` or `array<[null, string]>`. */
export function typeLabel(type: AvroType, depth = 0): string {
  if (isNamed(type)) return `${type.kind} ${type.name.short}`;
  if (depth === MAX_LABEL_DEPTH) return type.kind;
  if (isContainer(type)) return `${type.kind}<${typeLabel(type.contents, depth + 1)}>`;
  if (type.kind !== 'union') return type.kind;

  const shown = type.branches.slice(0, MAX_LISTED).map((branch) => typeLabel(branch, depth + 1));
  return `[${withRest(shown, type.branches.length)}]`;
}

export function listLabel(items: readonly string[]): string {
  return withRest(items.slice(0, MAX_LISTED), items.length);
}

export function valueLabel(value: Json): string {
  const text = printJson(value, printNumber);
  return text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH)}…` : text;
}

/** Such as `address.zip`. A long path loses its start. */
export function fieldPath(parent: string, field: string): string {
  if (parent === '') return field;
  return `${parent.length > MAX_PATH_LENGTH ? `…${parent.slice(-MAX_PATH_LENGTH)}` : parent}.${field}`;
}

function withRest(shown: readonly string[], total: number): string {
  return shown.join(', ') + (total > shown.length ? ` and ${total - shown.length} more` : '');
}
