/** Quoting a schema in a message, at a length that people can read. */

import { type Json, printJson } from '../exact-json.ts';

const MAX_QUOTED_LENGTH = 120;
const MAX_LISTED_ITEMS = 5;

export function shorten(text: string): string {
  if (text.length <= MAX_QUOTED_LENGTH) return text;
  return `${text.slice(0, MAX_QUOTED_LENGTH / 2)}…${text.slice(-MAX_QUOTED_LENGTH / 2)}`;
}

export function quote(json: Json): string {
  const text = printJson(startOf(json, { values: MAX_QUOTED_LENGTH }));
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

/** Enough of a value to fill a quotation, so that quoting a megabyte costs no more than quoting a line. */
function startOf(json: Json, room: { values: number }): Json {
  room.values -= 1;
  if (typeof json === 'string') return json.slice(0, MAX_QUOTED_LENGTH);
  if (!Array.isArray(json) && !(json instanceof Map)) return json;

  const kept: [string, Json][] = [];
  for (const [key, member] of json.entries()) {
    if (room.values <= 0) break;
    kept.push([String(key).slice(0, MAX_QUOTED_LENGTH), startOf(member, room)]);
  }
  return Array.isArray(json) ? kept.map(([, item]) => item) : new Map(kept);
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
