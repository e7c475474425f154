/** Fields of a descriptor that descriptor.proto does not declare. */

import type { Message, UnknownField } from '@bufbuild/protobuf';
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { fromUtf8, toUtf8 } from '../strings.ts';

/**
 * Where a descriptor has a name made absolute for the clients' sake, these fields keep the name as it was written.
 * Clients skip them; the registry uses them to recognise its own descriptor as the schema that it came from.
 */
const SPELLING_FIELDS = { typeName: 19_501, extendee: 19_502, inputType: 19_503, outputType: 19_504 };

export type NameProperty = keyof typeof SPELLING_FIELDS;

export function rememberSpelling(proto: Message, property: NameProperty, spelling: string): void {
  (proto.$unknown ??= []).push(lengthDelimited(SPELLING_FIELDS[property], toUtf8(spelling)));
}

export function spellingOf<Property extends NameProperty>(
  proto: Message & Record<Property, string>,
  property: Property,
): string {
  const name: string = proto[property];
  const [spelling] = payloadsOf(proto.$unknown ?? [], SPELLING_FIELDS[property]).map(fromUtf8);
  return spelling !== undefined && name.endsWith(`.${spelling}`) ? spelling : name;
}

export function lengthDelimited(no: number, payload: Uint8Array): UnknownField {
  return { no, wireType: WireType.LengthDelimited, data: new BinaryWriter().bytes(payload).finish() };
}

export function payloadsOf(fields: readonly UnknownField[], number: number): Uint8Array[] {
  return fields
    .filter(({ no, wireType }) => no === number && wireType === WireType.LengthDelimited)
    .map(({ data }) => new BinaryReader(data).bytes());
}
