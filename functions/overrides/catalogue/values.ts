import type { Definition } from './definition.ts';

const WHOLE_NUMBER = /^[+-]?\d{1,30}$/;
const DECIMAL = /^[+-]?(\d{1,400}(\.\d{0,400})?|\.\d{1,400})(e[+-]?\d{1,3})?$/i;
const CLASS_NAME = /^[\p{L}_$][\p{L}\d_$.]*$/u;
const BITS = { SHORT: 16n, INT: 32n, LONG: 64n } as const;

export function itemsOf(list: string): string[] {
  return list.trim() === '' ? [] : list.split(',').map((item) => item.trim());
}

/** Completes "It must be …" for a value that Kafka would refuse. It never quotes the value. */
export function findValueProblem(definition: Definition, given: string): string | undefined {
  const text = given.trim();
  switch (definition.type) {
    case 'BOOLEAN':
      return /^(true|false)$/i.test(text) ? undefined : 'true or false';
    case 'SHORT':
    case 'INT':
    case 'LONG':
      return wholeNumberProblem(definition, text, BITS[definition.type]);
    case 'DOUBLE':
      return decimalProblem(definition, text);
    case 'LIST':
      return listProblem(definition, itemsOf(text));
    case 'CLASS':
      return CLASS_NAME.test(text) ? undefined : 'the name of a Java class';
    case 'STRING':
      return definition.isNonEmpty && text === '' ? 'text that is not empty' : choiceProblem(definition, text);
    case 'PASSWORD':
      return undefined;
  }
}

function wholeNumberProblem(definition: Definition, text: string, bits: bigint): string | undefined {
  const value = WHOLE_NUMBER.test(text) ? BigInt(text) : undefined;
  if (definition.values) return choiceProblem(definition, `${value}`);
  const min = BigInt(definition.min ?? -(2n ** (bits - 1n)));
  const max = BigInt(definition.max ?? 2n ** (bits - 1n) - 1n);
  return value !== undefined && value >= min && value <= max ? undefined : `a whole number from ${min} to ${max}`;
}

function decimalProblem({ min, max }: Definition, text: string): string | undefined {
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value) && value >= Number(min ?? -Infinity) && value <= Number(max ?? Infinity)) return undefined;
  return `a number${min === undefined ? '' : ` from ${min}`}${max === undefined ? '' : ` to ${max}`}`;
}

function listProblem(definition: Definition, items: readonly string[]): string | undefined {
  if (definition.isReplicaList) {
    const isValid = items.join() === '*' || items.every((item) => /^\d+:\d+$/.test(item));
    return isValid ? undefined : '*, or a comma-separated list of PARTITION:BROKER';
  }
  if (definition.isNonEmpty && items.length === 0) return 'a comma-separated list that is not empty';
  const choice = items.map((item) => choiceProblem(definition, item)).find(Boolean);
  if (choice) return `a comma-separated list, each item ${choice}`;
  return items.includes('') ? 'a comma-separated list with no empty item' : undefined;
}

function choiceProblem({ values, ignoresCase }: Definition, text: string): string | undefined {
  const isChosen = (value: string): boolean =>
    ignoresCase ? value.toLowerCase() === text.toLowerCase() : value === text;
  return !values || values.some(isChosen) ? undefined : `one of ${values.join(', ')}`;
}

/** Whether Kafka reads the two alike. Brokers give `1.0` back for `1`, and `a,b` for `a, b`. */
export function isSameValue(definition: Definition | undefined, a: string, b: string): boolean {
  return canonical(definition?.type, a.trim()) === canonical(definition?.type, b.trim());
}

function canonical(type: Definition['type'] | undefined, text: string): string {
  if (type === 'BOOLEAN') return text.toLowerCase();
  if (type === 'LIST') return [...new Set(itemsOf(text))].join();
  if (type === 'DOUBLE' && DECIMAL.test(text)) return `${Number(text)}`;
  return type !== undefined && type in BITS && WHOLE_NUMBER.test(text) ? `${BigInt(text)}` : text;
}
