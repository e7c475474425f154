/** Quoting a schema in a message, at a length that people can read. */

import { type Json, printJson } from '../exact-json.ts';

const MAX_QUOTED_LENGTH = 120;
const MAX_LISTED_ITEMS = 5;

export function shorten(text: string): string {
  if (text.length <= MAX_QUOTED_LENGTH) return text;
  return `${text.slice(0, MAX_QUOTED_LENGTH / 2)}…${text.slice(-MAX_QUOTED_LENGTH / 2)}`;
}

export function quote(json: Json): string {
  return shorten(printJson(json));
}

/** `a, b, c and 7 more` */
export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string, separator = ', '): string {
  const listed = items.slice(0, MAX_LISTED_ITEMS).map(describe).join(separator);
  return items.length > MAX_LISTED_ITEMS ? `${listed} and ${items.length - MAX_LISTED_ITEMS} more` : listed;
}

/** Extends a dotted field name such as `address.zip`. The root's is empty. */
export function fieldPath(parent: string, name: string): string {
  const segment = name === '' ? '""' : shorten(name);
  return parent === '' ? segment : shorten(`${parent}.${segment}`);
}
