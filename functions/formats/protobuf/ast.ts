/** A `.proto` file as it was written: names unresolved, and each kind of declaration in input order. */

export const MAX_TAG = 2 ** 29 - 1;
export const MAX_INT32 = 2 ** 31 - 1;

export interface ProtoFile extends Container {
  readonly syntax: 'proto2' | 'proto3' | undefined;
  readonly packageName: string | undefined;
  readonly imports: readonly Import[];
  readonly services: readonly Service[];
}

export interface Import {
  readonly path: string;
  readonly kind: 'plain' | 'public' | 'weak';
}

export interface HasOptions {
  readonly options: readonly Option[];
}

/** What files and messages have in common. */
export interface Container extends HasOptions {
  readonly messages: readonly Message[];
  readonly enums: readonly Enum[];
  readonly extends: readonly Extend[];
}

/** What messages, oneofs and `extend` blocks have in common. */
export interface Members {
  readonly fields: readonly Field[];
  readonly groups: readonly Group[];
}

export interface Message extends Container, Members {
  readonly name: string;
  readonly reserved: readonly Reserved[];
  readonly oneofs: readonly Oneof[];
  readonly extensionRanges: readonly ExtensionRanges[];
}

export type Label = 'optional' | 'required' | 'repeated';

export interface Field extends HasOptions {
  readonly label: Label | undefined;
  /** Present for a map, whose value type is then `type`. */
  readonly keyType: string | undefined;
  readonly type: string;
  readonly name: string;
  readonly tag: number;
}

export interface Group extends HasOptions {
  readonly label: Label | undefined;
  readonly tag: number;
  readonly body: Message;
}

export interface Oneof extends HasOptions, Members {
  readonly name: string;
}

export interface Extend extends Members {
  readonly target: string;
}

/** Inclusive. A single number has no `end`. */
export interface Range {
  readonly start: number;
  readonly end: number | undefined;
}

/** The items of one `reserved` statement. */
export type Reserved = readonly (Range | string)[];

export interface ExtensionRanges extends HasOptions {
  readonly ranges: readonly Range[];
}

export interface Enum extends HasOptions {
  readonly name: string;
  readonly reserved: readonly Reserved[];
  readonly constants: readonly Constant[];
}

export interface Constant extends HasOptions {
  readonly name: string;
  readonly number: number;
}

export interface Service extends HasOptions {
  readonly name: string;
  readonly rpcs: readonly Rpc[];
}

export interface Rpc extends HasOptions {
  readonly name: string;
  readonly request: Payload;
  readonly response: Payload;
}

export interface Payload {
  readonly type: string;
  readonly stream: boolean;
}

/** `(a.b).c.d = 1` is the custom option `a.b` with the path `c`, `d`. Only custom options have a path. */
export interface Option {
  readonly name: string;
  readonly custom: boolean;
  readonly path: readonly string[];
  readonly value: Value;
}

export type Value = Scalar | List | Aggregate;

export interface Scalar {
  /** A `word` is unquoted: a number, a boolean or a constant. `bytes` holds one byte per character. */
  readonly kind: 'word' | 'string' | 'bytes';
  readonly text: string;
}

export interface List {
  readonly kind: 'list';
  readonly items: readonly Value[];
}

export interface Aggregate {
  readonly kind: 'aggregate';
  readonly entries: ReadonlyMap<string, Value>;
}

export function nameOf({ name }: { readonly name: string }): string {
  return name;
}

export function isScalar(value: Value): value is Scalar {
  return value.kind !== 'list' && value.kind !== 'aggregate';
}

/** A value as the items of a repeated field, for which a single item may be written bare. */
export function itemsOf(value: Value | undefined): readonly Value[] {
  if (value === undefined) return [];
  return value.kind === 'list' ? value.items : [value];
}

export function standardOption(name: string, value: Value): Option {
  return { name, custom: false, path: [], value };
}

export function isStandard(option: Option, name: string): boolean {
  return !option.custom && option.name === name;
}

/** The value of a standard option. Its last use counts. */
export function optionValue({ options }: HasOptions, name: string): Value | undefined {
  return options.findLast((option) => isStandard(option, name))?.value;
}

export function optionText(owner: HasOptions, name: string): string | undefined {
  const value = optionValue(owner, name);
  return value && isScalar(value) ? value.text : undefined;
}

/** A message's fields, then those of its oneofs. */
export function allFields(message: Message): Field[] {
  return [message, ...message.oneofs].flatMap((block) => block.fields);
}

/** The messages declared directly in a file or message, the bodies of groups included. */
export function innerMessages(container: ProtoFile | Message): Message[] {
  const groups = memberBlocks(container).flatMap((block) => block.groups);
  return [...container.messages, ...groups.map((group) => group.body)];
}

/** The blocks whose fields are named in the scope of a file or message. */
export function memberBlocks(container: ProtoFile | Message): readonly Members[] {
  return 'oneofs' in container ? [container, ...container.oneofs, ...container.extends] : container.extends;
}

/** The field that a group declares along with its message. */
export function groupField({ label, tag, options, body }: Group): Field {
  return { label, keyType: undefined, type: body.name, name: body.name.toLowerCase(), tag, options };
}

export function fieldsWithGroups(block: Members): Field[] {
  return [...block.fields, ...block.groups.map(groupField)];
}
