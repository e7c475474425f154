import * as z from 'zod/mini';
import { MAX_INT } from '../../../functions/registry/limits.ts';
import { CONTENT_FIELDS, fields } from '../model/content.ts';

/** A backup is a header, one line for each record, and a trailer. Every later release must read this version. */

export const FORMAT = 'weir-backup';
export const FORMAT_VERSION = 1;

const id = z.int().check(z.gte(0), z.lte(MAX_INT));
const name = z.string().check(z.minLength(1));

export const header = z.object({
  format: z.literal(FORMAT),
  formatVersion: z.int(),
  /** The change of the registry's log after which the backup was taken. */
  sequence: z.int(),
  createdAt: z.string(),
  weir: z.string(),
});

export const line = z.discriminatedUnion('type', [
  z.object({ type: z.literal('context'), context: name, listed: z.boolean(), maxId: id }),
  z.object({ type: z.literal('config'), scope: name, config: fields }),
  z.object({ type: z.literal('mode'), scope: name, mode: name }),
  z.object({
    type: z.literal('version'),
    subject: name,
    version: id.check(z.gte(1)),
    id,
    guid: z.string(),
    ts: z.int(),
    deleted: z.boolean(),
    ...CONTENT_FIELDS,
  }),
]);

export type Header = z.infer<typeof header>;
export type Line = z.infer<typeof line>;

/** The last line, to the byte. `sha256` is that of all the bytes before it. */
export const trailerOf = (lines: number, sha256: string): string =>
  `${JSON.stringify({ type: 'end', lines, sha256 })}\n`;
export const TRAILER_START = '{"type":"end"';
