import { groupBy } from '../../collections.ts';
import {
  type Aggregate,
  isScalar,
  isStandard,
  itemsOf,
  type List,
  type Option,
  standardOption,
  type Value,
} from '../ast.ts';
import { decodeBytes, isWord } from '../strings.ts';
import type { Scanner } from './scanner.ts';

const NAME_PART = /[\w-]+/y;
const EXTENSION_KEY = /[\w./-]+/y;
/** A word, or a number with a plus sign before it or in its exponent. */
const BARE_VALUE = /[-+]?[\d.]+[eE]\+\d+|\+?[\w.-]+/y;

/** Reads what follows the keyword `option`. */
export function readOptionStatement(scanner: Scanner): Option {
  const option = readOption(scanner);
  scanner.expect(';');
  return option;
}

/** Reads `[a = 1, b = 2]` if it is there. `fieldType` is the type that a `default` has. */
export function readBracketedOptions(scanner: Scanner, fieldType?: string): Option[] {
  if (!scanner.accept('[')) return [];
  const options: Option[] = [];
  do options.push(readOption(scanner, fieldType));
  while (scanner.accept(','));
  scanner.expect(']');
  return options;
}

/** Reads a field's options. `default` and `json_name` go last, once each, quoted as their types require. */
export function readFieldOptions(scanner: Scanner, type: string): Option[] {
  const written = readBracketedOptions(scanner, type);
  const options = written.filter((option) => !isPseudoOption(option));
  for (const [name, valueType] of [
    ['default', type],
    ['json_name', 'string'],
  ] as const) {
    const option = written.findLast((candidate) => isStandard(candidate, name));
    if (option) options.push(standardOption(name, asType(option.value, valueType)));
  }
  return options;
}

/** These two are written as options, but are properties of the field itself. */
export function isPseudoOption(option: Option): boolean {
  return isStandard(option, 'default') || isStandard(option, 'json_name');
}

function asType(value: Value, type: string): Value {
  if (!isScalar(value)) return value;
  if (type === 'string') return { kind: 'string', text: value.text };
  return isWord(value.text) ? { kind: 'word', text: value.text } : value;
}

function readOption(scanner: Scanner, fieldType?: string): Option {
  const first = readNamePart(scanner);
  const rest: string[] = [];
  while (scanner.accept('.')) rest.push(readNamePart(scanner));
  scanner.expect('=');

  if (first.startsWith('(')) {
    scanner.optionPathSteps.spend(rest.length);
    // Normalising turns each step of the path into a level of braces.
    const value = scanner.nested(() => readValue(scanner), rest.length);
    return { name: first.slice(1, -1), custom: true, path: rest, value };
  }
  const name = [first, ...rest].join('.');
  if (name === 'default' && fieldType === 'bytes' && scanner.atString()) {
    return standardOption(name, { kind: 'bytes', text: scanner.string('a value', decodeBytes) });
  }
  return standardOption(name, readValue(scanner));
}

function readNamePart(scanner: Scanner): string {
  if (!scanner.accept('(')) return scanner.word('an option name', NAME_PART);
  const name = scanner.word('an option name');
  scanner.expect(')');
  return `(${name})`;
}

function readValue(scanner: Scanner): Value {
  if (scanner.accept('{')) return scanner.nested(() => readAggregate(scanner, '}'));
  if (scanner.accept('<')) return scanner.nested(() => readAggregate(scanner, '>'));
  if (scanner.accept('[')) return scanner.nested(() => readList(scanner));
  if (scanner.atString()) return { kind: 'string', text: scanner.string('a value') };
  return { kind: 'word', text: scanner.word('a value', BARE_VALUE) };
}

function readList(scanner: Scanner): List {
  const items: Value[] = [];
  while (!scanner.accept(']')) {
    items.push(readValue(scanner));
    if (!scanner.accept(',') && scanner.peek() !== ']') scanner.unexpected('"," or "]"');
  }
  return { kind: 'list', items };
}

function readAggregate(scanner: Scanner, closer: string): Aggregate {
  const written: { key: string; value: Value }[] = [];
  while (!scanner.accept(closer)) {
    const key = readKey(scanner, closer);
    if (!scanner.accept(':') && !['{', '<', '['].includes(scanner.peek())) scanner.unexpected('":"');
    written.push({ key, value: readValue(scanner) });
    if (!scanner.accept(',')) scanner.accept(';');
  }

  const entries = new Map<string, Value>();
  for (const [name, uses] of groupBy(written, ({ key }) => key)) {
    const isRepeated = uses.length > 1;
    entries.set(
      name,
      isRepeated ? { kind: 'list', items: uses.flatMap(({ value }) => itemsOf(value)) } : uses[0].value,
    );
  }
  return { kind: 'aggregate', entries };
}

function readKey(scanner: Scanner, closer: string): string {
  if (!scanner.accept('[')) return scanner.word(`a key or "${closer}"`);
  const name = scanner.word('the name of an extension', EXTENSION_KEY);
  scanner.expect(']');
  return `[${name}]`;
}
