import { createHash } from 'node:crypto';

const hashOf = (parts: readonly unknown[]): Buffer => createHash('sha256').update(JSON.stringify(parts)).digest();

/** A short name that is the same whenever the parts are. */
export const digestOf = (...parts: unknown[]): string => hashOf(parts).toString('base64url', 0, 12);

/** The same, as a UUID of version 8. */
export function guidOf(...parts: unknown[]): string {
  return hashOf(parts)
    .toString('hex', 0, 15)
    .replace(/^(.{8})(.{4})(.{3})(.{3})/, '$1-$2-8$3-8$4-');
}
