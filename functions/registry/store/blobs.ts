import { hash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { backOff } from '../../platform/async.ts';
import type { Key, Table } from '../../platform/dynamodb/index.ts';

/** Leaves room under DynamoDB's 400 KB for the key. */
const CHUNK_BYTES = 384 * 1024;
const READ_ATTEMPTS = 6;

/** JSON that is stored under its own SHA-256, and so never changes. */
export interface Blob {
  readonly digest: string;
  readonly json: string;
}

interface Chunk extends Key {
  readonly data: Uint8Array;
  readonly chunks: number;
}

/** A blob is missing, or is not what its digest says. Reading it again will not help. */
export class DamagedBlobError extends Error {}

export const digestOf = (text: string): string => hash('sha256', text, 'base64url');

export function blobOf(value: unknown): Blob {
  const json = JSON.stringify(value);
  return { digest: digestOf(json), json };
}

const chunkKey = (digest: string, index: number): Key => ({ pk: `blob#${digest}`, sk: `${index}` });

export function chunksOf({ digest, json }: Blob): Chunk[] {
  const bytes = deflateRawSync(json);
  const chunks = Math.ceil(bytes.length / CHUNK_BYTES);
  return Array.from({ length: chunks }, (_, index) => ({
    ...chunkKey(digest, index),
    data: bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
    chunks,
  }));
}

/** The digests must be distinct. */
export async function readBlobs(table: Table, digests: readonly string[]): Promise<Blob[]> {
  const found = new Map<string, Chunk>();
  const keysOf = (digest: string): Key[] =>
    Array.from({ length: found.get(addressOf(chunkKey(digest, 0)))?.chunks ?? 1 }, (_, i) => chunkKey(digest, i));

  // One row of a transaction can be read a moment before another, so a chunk that is missing is waited for.
  for (let attempt = 0; ; attempt += 1) {
    const missing = digests.flatMap(keysOf).filter((key) => !found.has(addressOf(key)));
    if (missing.length === 0) break;
    if (attempt === READ_ATTEMPTS) throw new DamagedBlobError(`The schemas table lacks ${missing[0]?.pk}`);
    if (attempt > 1) await backOff(attempt);
    for (const chunk of await table.getMany<Chunk>(missing)) found.set(addressOf(chunk), chunk);
  }

  return digests.map((digest) => {
    const parts = keysOf(digest).flatMap((key) => found.get(addressOf(key))?.data ?? []);
    const json = inflated(parts);
    if (json === undefined || digestOf(json) !== digest)
      throw new DamagedBlobError(`The stored blob ${digest} is damaged`);
    return { digest, json };
  });
}

function inflated(parts: readonly Uint8Array[]): string | undefined {
  try {
    return inflateRawSync(Buffer.concat(parts)).toString();
  } catch {
    return undefined;
  }
}

export async function readJsonBlob<Value>(table: Table, digest: string): Promise<Value> {
  const [blob] = await readBlobs(table, [digest]);
  return JSON.parse(blob?.json ?? '') as Value;
}

const addressOf = ({ pk, sk }: Key): string => `${pk} ${sk}`;
