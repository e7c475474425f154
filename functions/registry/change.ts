import type { SchemaType } from '../formats/index.ts';

/** The source of the events that announce changes on the bus. */
export const CHANGE_EVENT_SOURCE = 'weir.registry';

interface OnSubject {
  /** Qualified outside the default context. For a context's own config or mode, the context: `:.eu:`, or `:.:`. */
  readonly subject: string;
  /** `.` for the default context, else a name such as `.eu`. */
  readonly context: string;
}

interface OnSchema {
  readonly version: number;
  readonly id: number;
  readonly schemaType: SchemaType;
}

/** What a write did. */
export type ChangeDetail = OnSubject & {
  /** The full name of the schema's top-level type, where the change concerns a schema that has one. */
  readonly typeName?: string;
  /** In words: `added field region`. Never empty; a long list ends by saying how many are left out. */
  readonly summary: readonly string[];
  /**
   * Set when the summary may tell of referenced subjects too: the start that their names share with this one's.
   * A key sees them all if it would see a subject of that name.
   */
  readonly reach?: string;
  /** For a change made by a migration or a restore: a digest that names the registry or backup it copied. */
  readonly origin?: string;
} & (
    | ({
        readonly action: 'register';
        readonly guid: string;
        /** Soft-deleted versions of the same schema, which this one replaces for good. */
        readonly replaces?: readonly number[];
      } & OnSchema)
    | ({ readonly action: 'delete-version'; readonly permanent: boolean } & OnSchema)
    | { readonly action: 'delete-subject'; readonly permanent: boolean }
    | { readonly action: 'set-config' | 'delete-config' | 'delete-context' }
    | {
        readonly action: 'set-mode';
        readonly mode: string;
        /** How many soft-deleted versions were deleted for good to make way for an import. */
        readonly purged?: number;
      }
    | { readonly action: 'delete-mode'; readonly recursive: boolean }
    | { readonly action: 'reserve-ids'; readonly maxId: number }
    | { readonly action: 'start-restore' | 'finish-restore' }
  );

/** One entry of the registry's history. */
export type Change = ChangeDetail & {
  /** From 1, without gaps, in the order in which the writes took effect. */
  readonly sequence: number;
  /** ISO 8601, by Weir's clock. */
  readonly time: string;
  /** The owner of the key that made the change. */
  readonly author: string;
  readonly keyId: string;
};

/** The change as it is told to a key that sees its subject, but not its whole reach. */
export function withoutDetails(change: Change): Change {
  const withheld = "the details are withheld, as they concern a subject outside this key's prefix";
  return change.action === 'register' ? { ...change, summary: [`added version ${change.version}`, withheld] } : change;
}

/** `sees` says which subjects the reader may see. It must see the change's own. */
export function asToldTo(sees: (subject: string) => boolean, { reach, ...change }: Change): Change {
  return reach === undefined || sees(reach) ? change : withoutDetails(change);
}
