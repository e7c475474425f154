import { deflateRawSync, inflateRawSync } from 'node:zlib';

/** A JSON value, compressed for a binary attribute. Writes are billed by the kilobyte. */
export type Packed<Value> = Uint8Array & { readonly packs?: Value };

/** `level` is zlib's, from 1 for the quickest to 9 for the smallest. */
export function pack<Value>(value: Value, level = 6): Packed<Value> {
  return deflateRawSync(JSON.stringify(value), { level });
}

export function unpack<Value>(packed: Packed<Value>): Value {
  return JSON.parse(inflateRawSync(packed).toString()) as Value;
}
