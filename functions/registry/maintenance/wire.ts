/** What the maintenance routes answer. Lambda keeps nothing between pages, so their client puts them together. */

import type { Change } from '../change.ts';
import type { Content } from '../model/content.ts';
import type { ConfigRecord, ContextRecord, ModeRecord, Version } from '../model/rows.ts';

/** The rows that say what the registry holds, by kind. Rows of every other kind only index these. */
export interface Records {
  readonly versions: Version;
  readonly contexts: ContextRecord;
  readonly configs: ConfigRecord;
  readonly modes: ModeRecord;
}

export interface RowName {
  readonly kind: keyof Records | 'subjects' | 'id' | 'shape' | 'guid' | 'referrers';
  /** The partition key, a space and the sort key. */
  readonly key: string;
}

export type Edit = RowName &
  ({ readonly op: 'put' | 'hint'; readonly fields: object } | { readonly op: 'soft-delete' | 'remove' });

export interface Head {
  /** The last change. */
  readonly sequence: number;
  /** Changes whose deletes have yet to reach every row. */
  readonly unfinished: readonly number[];
}

/** A change too large for one page goes on in the next, under the same sequence. */
export interface Entry extends Pick<Change, 'sequence' | 'origin'> {
  /** Absent if the change cannot be read. */
  readonly action?: Change['action'];
  readonly edits: readonly Edit[];
}

export interface LogPage {
  readonly entries: readonly Entry[];
  /** The query for the next page. */
  readonly next?: { readonly after: number; readonly skip: number };
}

export interface StoredRow extends RowName {
  readonly sequence: number;
  readonly fields: object;
}

export interface RowPage {
  readonly rows: readonly StoredRow[];
  /** The `cursor` for the next page. */
  readonly next?: string;
}

/** For as many of the digests asked for as fit, in order. */
export interface ContentPage {
  /** `found` is absent if the content is missing or damaged. */
  readonly contents: readonly { readonly digest: string; readonly found?: { guid: string; content: Content } }[];
}

export interface StepResults {
  /** For as many of the steps as there was time for, in order: why it was refused, or null. */
  readonly refusals: readonly (string | null)[];
}
