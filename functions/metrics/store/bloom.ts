import { createHash } from 'node:crypto';

/** With eight probes, about one absent text in 1,700 passes for present. */
const BYTES_PER_TEXT = 2;
const PROBES = 8;

export type Fingerprint = readonly number[];

export function fingerprintOf(text: string): Fingerprint {
  const digest = createHash('sha256').update(text).digest();
  return Array.from({ length: PROBES }, (_, i) => digest.readUInt32BE(i * Uint32Array.BYTES_PER_ELEMENT));
}

export function bloomFilterOf(texts: readonly string[]): Uint8Array {
  const filter = new Uint8Array(BYTES_PER_TEXT * Math.max(1, texts.length));
  for (const probe of texts.flatMap(fingerprintOf)) {
    filter[byteOf(probe, filter)] = (filter[byteOf(probe, filter)] ?? 0) | bitOf(probe);
  }
  return filter;
}

export function mayHold(filter: Uint8Array, fingerprint: Fingerprint): boolean {
  return fingerprint.every((probe) => ((filter[byteOf(probe, filter)] ?? 0) & bitOf(probe)) !== 0);
}

const byteOf = (probe: number, filter: Uint8Array): number => (probe >>> 3) % filter.length;
const bitOf = (probe: number): number => 1 << (probe & 7);
