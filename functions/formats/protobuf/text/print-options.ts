import type { Option, Value } from '../ast.ts';
import { escapeBytes, quote } from '../strings.ts';
import type { Writer } from './writer.ts';

export function printOptionStatement(out: Writer, option: Option): void {
  out.write('option ');
  printOption(out, option);
  out.endLine(';');
}

export function printBracketedOptions(out: Writer, options: readonly Option[]): void {
  if (options.length === 0) return;
  out.write(' ');
  printCompactList(out, options, (option) => printOption(out, option));
}

export function optionName({ name, custom, path }: Option): string {
  return [custom ? `(${name})` : name, ...path].join('.');
}

/** The value on one line. */
export function valueText(value: Value): string {
  switch (value.kind) {
    case 'word':
      return value.text;
    case 'string':
      return quote(value.text);
    case 'bytes':
      return `"${escapeBytes(value.text)}"`;
    case 'list':
      return `[${value.items.map(valueText).join(', ')}]`;
    case 'aggregate':
      return `{${Array.from(value.entries, ([key, entry]) => `${key}: ${valueText(entry)}`).join(', ')}}`;
  }
}

function printOption(out: Writer, option: Option): void {
  const { value } = option;
  out.write(`${optionName(option)} = `);
  if (value.kind === 'list') out.nested(() => printCompactList(out, value.items, (item) => printValue(out, item)));
  else printValue(out, value);
}

function printValue(out: Writer, value: Value): void {
  switch (value.kind) {
    case 'list':
      return out.nested(() => printOnePerLine(out, '[]', value.items, (item) => printValue(out, item)));
    case 'aggregate':
      return out.nested(() => printOnePerLine(out, '{}', [...value.entries], (entry) => printEntry(out, entry)));
    default:
      return out.write(valueText(value));
  }
}

function printEntry(out: Writer, [key, value]: [string, Value]): void {
  out.write(`${key}: `);
  printValue(out, value);
}

/** A single item stays on the line of its brackets. */
function printCompactList<Item>(out: Writer, items: readonly Item[], print: (item: Item) => void): void {
  if (items.length !== 1) return printOnePerLine(out, '[]', items, print);
  out.write('[');
  items.forEach(print);
  out.write(']');
}

function printOnePerLine<Item>(
  out: Writer,
  brackets: '[]' | '{}',
  items: readonly Item[],
  print: (item: Item) => void,
): void {
  out.endLine(brackets.charAt(0));
  out.indented(() => {
    for (const [index, item] of items.entries()) {
      print(item);
      out.endLine(index < items.length - 1 ? ',' : '');
    }
  });
  out.write(brackets.charAt(1));
}
