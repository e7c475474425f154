/** The parts of dynalite 4.0.0, and of the LevelDB binding it installs, that this folder uses. */
import type { Item, Path, Value } from './item.ts';

export interface KeyElement {
  AttributeName: string;
}

export interface IndexDescription {
  IndexName: string;
  IndexStatus?: string;
  KeySchema: KeyElement[];
  Projection: { ProjectionType: string; NonKeyAttributes?: string[] };
}

export interface TableDescription {
  TableName: string;
  TableId: string;
  TableStatus: string;
  CreationDateTime: number;
  KeySchema: KeyElement[];
  GlobalSecondaryIndexes?: IndexDescription[];
  LocalSecondaryIndexes?: IndexDescription[];
}

/** An operator (`and`, `=`, `between`...) or, when `type` is `function`, a call of `name`. */
export interface Expression {
  type: string;
  name?: string;
  args: Operand[];
}

export type Operand = Expression | Path | Value;

export interface UpdateSection {
  type: 'set' | 'remove' | 'add' | 'delete';
  path: Path;
  val?: Operand;
}

/** A validated request. Validation adds the parsed expressions, under the names with an underscore. */
export interface Request {
  TableName: string;
  IndexName?: string;
  Item?: Item;
  Key?: Item;
  Limit?: number;
  Select?: string;
  ConsistentRead?: boolean;
  ReturnConsumedCapacity?: string;
  ReturnValuesOnConditionCheckFailure?: string;
  ExclusiveStartTableName?: string;
  _condition?: { expression: Expression };
  _filter?: { expression: Expression };
  _projection?: { paths: Path[] };
  _updates?: { sections: UpdateSection[] };
}

export interface ServiceError extends Error {
  body: { __type: string };
}

export type Callback<T> = (error?: ServiceError | null, result?: T) => void;
export type Lock = (key: string, locked: (release: <T>(done: T) => T) => void) => void;

export interface KeyValueStore<T> {
  lock: Lock;
  get(key: string, done: Callback<T>): void;
  put(key: string, value: T, done: Callback<never>): void;
  del(key: string, done: Callback<never>): void;
}

/** What an action reaches its data through. Each action uses only some of it. */
export interface ActionStore {
  options?: { maxItemSize?: number; createTableMs?: number };
  tableDb?: KeyValueStore<TableDescription> & { awsRegion: string; awsAccountId: string };
  getTable?(name: string, done: Callback<TableDescription>): void;
  getItemDb?(name: string): KeyValueStore<Item>;
}

export type Action = (store: ActionStore, request: Request, done: Callback<unknown>) => void;

export interface Validation {
  types: Record<string, unknown>;
  custom?: (request: Request, store: ActionStore) => string | undefined;
}

export interface Validations {
  checkTypes(input: object, types: Validation['types']): Request;
  checkValidations(
    request: Request,
    types: Validation['types'],
    custom: Validation['custom'],
    store: ActionStore,
  ): void;
  /** Returns what is wrong, if anything, and rewrites numbers in their plain form. */
  validateAttributeValue(value: Value): string | undefined;
}

export interface ParseContext {
  attrNames?: Record<string, string>;
  attrVals?: Item;
  unusedAttrNames: Record<string, boolean>;
  unusedAttrVals: Record<string, boolean>;
}

export interface Parser {
  /** Returns the tree, with names and values filled in, or a string that says what is wrong. */
  parse: (expression: string, options: { context: ParseContext }) => object | string;
}

export interface KeyRange {
  gt?: string;
  gte?: string;
  lt?: string;
  lte?: string;
  reverse?: boolean;
  limit?: number;
}

export interface Helpers {
  validateKey(key: Item, table: TableDescription): ServiceError | null | undefined;
  validateItem(item: Item, table: TableDescription): ServiceError | null | undefined;
  createKey(item: Item, table: TableDescription, keySchema?: KeyElement[]): string;
  createIndexKey(item: Item, table: TableDescription, keySchema: KeyElement[]): string;
  /** A string that sorts as the scalar does. */
  toRangeStr(scalar: Value): string;
  compare(operator: string, value: Value | undefined, operands: Value | Value[]): boolean;
  itemSize(item: Item): number;
  mapPaths(paths: (Path | string)[], item: Item): Item;
  checkConditional(request: Request, existing: Item | undefined): ServiceError | null | undefined;
  updateIndexes(store: ActionStore, table: TableDescription, before: unknown, after: unknown, done: () => void): void;
  queryTable(
    store: ActionStore,
    table: TableDescription,
    request: Request,
    range: KeyRange,
    isLocalIndex: boolean | undefined,
    needsWholeItems: boolean,
    keyNames: string[],
    done: Callback<unknown>,
  ): void;
}

export type Mutation = { type: 'put'; key: string; value: string } | { type: 'del'; key: string };

export interface Level {
  readonly status: 'opening' | 'open' | 'closing' | 'closed';
  open(): Promise<void>;
  close(): Promise<void>;
  getSync(key: string): string | undefined;
  batch(mutations: readonly Mutation[]): Promise<void>;
  clear(range: KeyRange): Promise<void>;
  iterator(range: KeyRange): { nextv(size: number): Promise<[string, string][]>; close(): Promise<void> };
}

export interface Modules {
  './db': Helpers;
  './db/conditionParser': Parser;
  './db/updateParser': Parser;
  './db/projectionParser': Parser;
  './validations': Validations;
  level: { Level: new (folder: string) => Level };
  [action: `./actions/${string}`]: Action;
  [validation: `./validations/${string}`]: Validation;
}
