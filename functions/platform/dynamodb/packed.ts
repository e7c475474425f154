import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** A JSON value, compressed for a binary attribute. Writes are billed by the kilobyte. */
export type Packed<Value> = Uint8Array & { readonly packs?: Value };

export function pack<Value>(value: Value): Packed<Value> {
  return deflateRawSync(JSON.stringify(value));
}

export function unpack<Value>(packed: Packed<Value>): Value {
  return JSON.parse(inflateRawSync(packed).toString()) as Value;
}
