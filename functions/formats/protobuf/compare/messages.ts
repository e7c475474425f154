import { indexBy, sortedBy } from '../../collections.ts';
import type { Finding } from '../../format.ts';
import { type Container, type Field, type Message, nameOf, type Oneof } from '../ast.ts';
import { withoutMapEntries } from '../maps.ts';
import { type MessageType, type NamedType, type Origin, qualified, type Scope } from '../names/scope.ts';
import type { FieldType, Symbols } from '../names/symbols.ts';
import { ENUM_ENCODING, SCALARS, STRING_ENCODING } from '../scalars.ts';
import { typeText } from '../text/print.ts';
import type { Sides, TypeErrorType, Wording } from './findings.ts';

/** Where a comparison takes place. */
export interface Place {
  /** As Confluent reports it: `#/Outer/Inner`. */
  readonly path: string;
  /** As people write it: `Outer.Inner`. Empty at the top of the file. */
  readonly name: string;
  readonly scopes: Sides<Scope>;
}

/** Two messages that are still to be compared. */
export interface Pair extends Place {
  readonly messages: Sides<Message>;
  /** What to report about the field that led here, if the messages prove incompatible. */
  readonly consequence?: Finding;
}

export type Step = Finding | Pair;

type FieldsByTag = ReadonlyMap<number, Field>;

/** A field, or the keys or values of a map. */
interface Slot {
  readonly path: string;
  readonly field: string;
  readonly what: string;
}

/** Compares one level at a time. Whatever needs a look inside other messages comes back as a {@link Pair}. */
export class MessageComparer {
  readonly #symbols: Sides<Symbols>;
  readonly #wording: Wording;

  constructor(symbols: Sides<Symbols>, wording: Wording) {
    this.#symbols = symbols;
    this.#wording = wording;
  }

  *compare(pair: Pair): Generator<Step> {
    const { messages } = pair;
    const plain = both(messages, byTag);
    const writerOneofs = oneofsByTag(messages.writer);
    const readerOneofs = oneofsByTag(messages.reader);

    for (const oneof of messages.reader.oneofs) yield* this.#movesInto(oneof, plain.writer, writerOneofs, pair);
    for (const oneofs of pairedByName(both(messages, (message) => message.oneofs))) yield* this.#oneof(oneofs, pair);

    for (const tag of ascendingTags(plain)) {
      const { writer, reader } = both(plain, (fields) => fields.get(tag));
      const path = `${pair.path}/${tag}`;
      if (writer && reader) {
        yield* this.#field({ writer, reader }, path, pair);
      } else if (reader?.label === 'required') {
        yield this.#wording.requiredOnOneSide('reader', path, nameIn(pair, reader), writerOneofs.get(tag)?.name);
      } else if (writer?.label === 'required' && !readerOneofs.has(tag)) {
        yield this.#wording.requiredOnOneSide('writer', path, nameIn(pair, writer));
      }
    }
    yield* this.nested(messages, pair);
  }

  *nested(containers: Sides<Container>, place: Place): Generator<Step> {
    const messages = both(containers, (container) => indexBy(withoutMapEntries(container.messages), nameOf));
    for (const writer of messages.writer.values()) {
      const reader = messages.reader.get(writer.name);
      const path = `${place.path}/${writer.name}`;
      const name = nameIn(place, writer);
      yield reader
        ? { path, name, messages: { writer, reader }, scopes: both(place.scopes, (at) => at.enter(writer.name)) }
        : this.#wording.messageMissing(path, name);
    }
  }

  /** Data may have set a plain field together with any other, and a oneof would drop one of them. */
  *#movesInto(oneof: Oneof, plain: FieldsByTag, oneofs: ReadonlyMap<number, Oneof>, place: Place): Generator<Step> {
    const members = [...byTag(oneof).values()];
    const moved = members.filter(({ tag }) => plain.has(tag)).map((field) => nameIn(place, field));
    if (moved.length > 1 || (moved.length === 1 && members.some(({ tag }) => oneofs.has(tag)))) {
      yield this.#wording.movedToOneof(`${place.path}/${oneof.name}`, moved, oneof.name);
    }
  }

  *#oneof(oneofs: Sides<Oneof>, place: Place): Generator<Step> {
    const { name } = oneofs.writer;
    const members = both(oneofs, byTag);
    for (const writer of sortedBy(members.writer.values(), ({ tag }) => tag)) {
      const reader = members.reader.get(writer.tag);
      const path = `${place.path}/${name}/${writer.tag}`;
      if (reader) yield* this.#field({ writer, reader }, path, place);
      else yield this.#wording.oneofMemberMissing(path, nameIn(place, writer), name);
    }
  }

  #field(fields: Sides<Field>, path: string, place: Place): Step[] {
    const field = nameIn(place, this.#wording.newer(fields));
    const slot = { path, field, what: `field ${field}` };
    const types = both(fields, (declared, side) => this.#symbols[side].fieldType(declared, place.scopes[side]));
    const { writer, reader } = both(types, ({ keyType }) => keyType);
    if (writer === undefined && reader === undefined) {
      return [...this.#type(types, slot), ...this.#label(fields, types, slot)];
    }
    if (writer === undefined || reader === undefined) return [this.#typeChanged('FIELD_KIND_CHANGED', types, slot)];

    const keys = both({ writer, reader }, (type) => ({ keyType: undefined, type, named: undefined }));
    const values = both(types, (type) => ({ ...type, keyType: undefined }));
    return [
      ...this.#type(keys, { ...slot, what: `the keys of map ${field}` }),
      ...this.#type(values, { ...slot, what: `the values of map ${field}` }),
    ];
  }

  #type(types: Sides<FieldType>, slot: Slot): Step[] {
    const { writer, reader } = both(types, encodingOf);
    if (writer === undefined && reader === undefined) return this.#messageType(types, slot);
    if (writer === undefined || reader === undefined) return [this.#typeChanged('FIELD_KIND_CHANGED', types, slot)];
    return writer === reader ? [] : [this.#typeChanged('FIELD_SCALAR_KIND_CHANGED', types, slot)];
  }

  #label(fields: Sides<Field>, types: Sides<FieldType>, { path, field }: Slot): Step[] {
    const encoding = encodingOf(types.writer);
    const isNumeric = encoding !== undefined && encoding !== STRING_ENCODING && encoding === encodingOf(types.reader);
    const { writer, reader } = both(fields, ({ label }) => label);
    if (!isNumeric || !writer || !reader || writer === reader) return [];
    return [this.#wording.labelChanged(path, field, { writer, reader })];
  }

  #messageType(types: Sides<FieldType>, slot: Slot): Step[] {
    const names = both(types, ({ type, named }) => (named ? nameInPackage(named) : type.replace(/^\./, '')));
    if (names.writer !== names.reader) return [this.#typeChanged('FIELD_NAMED_TYPE_CHANGED', types, slot)];

    const { writer, reader } = both(types, ({ named }) => named);
    if (writer?.kind !== 'message' || reader?.kind !== 'message' || needsNoComparison(writer, reader)) return [];
    const { fullName } = this.#wording.newer({ writer, reader }).scope;
    const pair: Pair = {
      path: `#/${reader.message.name}`,
      name: fullName,
      messages: { writer: writer.message, reader: reader.message },
      scopes: { writer: writer.scope, reader: reader.scope },
      consequence: this.#wording.importedTypeChanged(slot.path, slot.field, fullName),
    };
    return [pair];
  }

  #typeChanged(errorType: TypeErrorType, types: Sides<FieldType>, { path, what }: Slot): Finding {
    const names = both(types, ({ keyType, type, named }) => typeText({ keyType, type: named?.scope.fullName ?? type }));
    // A message that becomes an enum keeps its name.
    const isAmbiguous = names.writer === names.reader;
    const shown = both(names, (name, side) => (isAmbiguous ? `${types[side].named?.kind ?? 'message'} ${name}` : name));
    return this.#wording.typeChanged(errorType, path, what, shown);
  }
}

export function both<T, U>(sides: Sides<T>, convert: (value: T, side: keyof Sides<T>) => U): Sides<U> {
  return { writer: convert(sides.writer, 'writer'), reader: convert(sides.reader, 'reader') };
}

function byTag({ fields }: Message | Oneof): FieldsByTag {
  return indexBy(fields, ({ tag }) => tag);
}

function oneofsByTag({ oneofs }: Message): Map<number, Oneof> {
  return new Map(oneofs.flatMap((oneof) => oneof.fields.map(({ tag }) => [tag, oneof] as const)));
}

function ascendingTags({ writer, reader }: Sides<FieldsByTag>): number[] {
  return [...new Set([...writer.keys(), ...reader.keys()])].sort((a, b) => a - b);
}

function pairedByName(oneofs: Sides<readonly Oneof[]>): Sides<Oneof>[] {
  const named = both(oneofs, (list) => indexBy(list, nameOf));
  return [...named.writer.values()].flatMap((writer) => {
    const reader = named.reader.get(writer.name);
    return reader ? [{ writer, reader }] : [];
  });
}

function nameIn(place: Place, { name }: Field | Message): string {
  return qualified(place.name, name);
}

/** Absent for a message. A name that does not resolve counts as one. */
function encodingOf({ type, named }: FieldType): string | undefined {
  return named?.kind === 'enum' ? ENUM_ENCODING : SCALARS.get(type)?.encoding;
}

function nameInPackage({ scope, origin: { file } }: NamedType): string {
  return file.packageName === undefined ? scope.fullName : scope.fullName.slice(file.packageName.length + 1);
}

/** The schemas' own messages are compared where they are declared, and one version of a reference equals itself. */
function needsNoComparison(writer: MessageType, reader: MessageType): boolean {
  const areOwn = writer.origin.path === undefined && reader.origin.path === undefined;
  return areOwn || isSameReference(writer.origin, reader.origin);
}

function isSameReference({ reference: a }: Origin, { reference: b }: Origin): boolean {
  return a !== undefined && a.subject === b?.subject && a.version === b.version;
}
