import { type JsonObject, sortKeys } from '../exact-json.ts';
import { WalkBudget } from './budget.ts';
import { normalizeValue } from './defaults.ts';
import type { Branch, Field, LinkedType, Name } from './model.ts';
import { asInt } from './numbers.ts';
import { printStorable, STORED, type Style } from './print.ts';

/** The logical types that take no parameters, each with the types that may carry it. */
const LOGICAL_TYPES = new Map<unknown, (type: Branch) => boolean>([
  ['date', (type) => type.kind === 'int'],
  ['time-millis', (type) => type.kind === 'int'],
  ['time-micros', isLong],
  ['timestamp-millis', isLong],
  ['timestamp-micros', isLong],
  ['timestamp-nanos', isLong],
  ['local-timestamp-millis', isLong],
  ['local-timestamp-micros', isLong],
  ['local-timestamp-nanos', isLong],
  ['big-decimal', (type) => type.kind === 'bytes'],
  ['uuid', (type) => type.kind === 'string' || (type.kind === 'fixed' && type.size === 16)],
  ['duration', (type) => type.kind === 'fixed' && type.size === 12],
]);

export function normalize(schema: LinkedType): string {
  return printStorable(schema, normalizedStyle(new WalkBudget('normalize the defaults')));
}

export function normalizedStyle(budget: WalkBudget): Style {
  return {
    ...STORED,
    keyword: (type) => type.kind,
    typeDoc: (type) => (type.doc === '' ? undefined : type.doc),
    typeAliases: (type) => type.aliases.toSorted(byFullName),
    fieldAliases: (field) => field.aliases.toSorted(),
    fieldDefault: (value, type) => sortKeys(normalizeValue(value, type, budget)),
    properties: normalizeProperties,
  };
}

/** Names without a namespace come first. */
function byFullName(a: Name, b: Name): number {
  return Number(a.namespace !== '') - Number(b.namespace !== '') || (a.full < b.full ? -1 : 1);
}

function normalizeProperties(owner: Branch | Field): JsonObject {
  const sorted = sortKeys(owner.properties);
  if (!('kind' in owner)) return sorted;
  // A map keeps the first position of a key that it is given twice.
  const leading = logicalTypeKeys(owner).map((key) => [key, null] as const);
  return new Map([...leading, ...sorted]);
}

/** The keys that describe a known and valid logical type, in the order they are printed. */
function logicalTypeKeys(type: Branch): string[] {
  const logicalType = type.properties.get('logicalType');
  if (logicalType !== 'decimal') return LOGICAL_TYPES.get(logicalType)?.(type) ? ['logicalType'] : [];

  const precision = asInt(type.properties.get('precision'));
  const scale = type.properties.has('scale') ? asInt(type.properties.get('scale')) : 0;
  if (precision === undefined || precision < 1 || precision > maxPrecision(type)) return [];
  if (scale === undefined || scale < 0 || scale > precision) return [];
  return scale === 0 ? ['logicalType', 'precision'] : ['logicalType', 'precision', 'scale'];
}

function maxPrecision(type: Branch): number {
  if (type.kind === 'fixed') return Math.floor(Math.log10(2) * (8 * type.size - 1));
  return type.kind === 'bytes' ? Infinity : 0;
}

function isLong(type: Branch): boolean {
  return type.kind === 'long';
}
