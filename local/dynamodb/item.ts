import { bareRecord } from '../bare-record.ts';

/** An attribute value in wire form. Exactly one field is set; binary values are base64. */
export interface Value {
  S?: string;
  N?: string;
  B?: string;
  BOOL?: boolean;
  NULL?: boolean;
  SS?: string[];
  NS?: string[];
  BS?: string[];
  L?: Value[];
  M?: Item;
}

export type Item = Record<string, Value>;

/** A document path: map keys and list positions, outermost first. */
export type Path = (string | number)[];

const CONTAINER_BYTES = 3;
const ELEMENT_BYTES = 1;

export function emptyItem(): Item {
  return bareRecord();
}

export function parseItem(json: string): Item {
  const item = JSON.parse(json) as Item;
  dropPrototypes({ M: item });
  return item;
}

function dropPrototypes({ L, M }: Value): void {
  if (M) Object.setPrototypeOf(M, null);
  (M ? Object.values(M) : L)?.forEach(dropPrototypes);
}

export function sum<T>(list: readonly T[], measure: (member: T) => number): number {
  return list.reduce((total, member) => total + measure(member), 0);
}

/** The size that DynamoDB limits and bills: names and strings in UTF-8, binary values decoded. */
export function itemSize(item: Item = {}): number {
  let size = 0;
  for (const name in item) size += textSize(name) + valueSize(item[name] ?? {});
  return size;
}

export function valueSize(value: Value): number {
  if (value.S != null) return textSize(value.S);
  if (value.N != null) return numberSize(value.N);
  if (value.B != null) return binarySize(value.B);
  if (value.SS) return sum(value.SS, textSize);
  if (value.NS) return sum(value.NS, numberSize);
  if (value.BS) return sum(value.BS, binarySize);
  if (value.L) return CONTAINER_BYTES + value.L.length * ELEMENT_BYTES + sum(value.L, valueSize);
  if (value.M) return CONTAINER_BYTES + Object.keys(value.M).length * ELEMENT_BYTES + itemSize(value.M);
  return 1;
}

function textSize(text: string): number {
  return Buffer.byteLength(text);
}

function binarySize(base64: string): number {
  return Buffer.byteLength(base64, 'base64');
}

function numberSize(number: string): number {
  const significantDigits = /[1-9](?:\d*[1-9])?/.exec(number.replace('.', ''))?.[0].length ?? 0;
  return 1 + Math.ceil(significantDigits / 2);
}

export function valueAt(item: Item, path: Path): Value | undefined {
  return path.reduce<Value | undefined>(childOf, { M: item });
}

function childOf(parent: Value | undefined, step: string | number): Value | undefined {
  return typeof step === 'number' ? parent?.L?.[step] : parent?.M?.[step];
}

/** The parts of an item that the paths name. A bare name is a path of one step. */
export function project(paths: readonly (Path | string)[], item: Item): Item {
  const steps = paths.map((path) => (typeof path === 'string' ? [path] : path));
  return pick({ M: item }, steps)?.M ?? emptyItem();
}

function pick(value: Value | undefined, paths: readonly Path[]): Value | undefined {
  if (!value || paths.some((path) => path.length === 0)) return value;

  const tailsByStep = new Map<string | number, Path[]>();
  for (const [step = '', ...tail] of paths) tailsByStep.set(step, [...(tailsByStep.get(step) ?? []), tail]);

  const found = [...tailsByStep].flatMap(([step, tails]) => {
    const child = pick(childOf(value, step), tails);
    return child ? [[step, child] as const] : [];
  });
  if (found.length === 0) return undefined;
  if (value.L) return { L: found.sort(([a], [b]) => Number(a) - Number(b)).map(([, child]) => child) };
  return { M: Object.assign(emptyItem(), Object.fromEntries(found)) };
}
