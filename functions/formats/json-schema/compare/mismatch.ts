/**
 * What a comparison finds. The *writer* is the schema that data was written with, and the *reader* must accept that
 * data. Which of them is the newer depends on the direction, and matters only for the wording.
 */

import type { Json } from '../../exact-json.ts';
import type { Operator } from '../keywords.ts';
import type { SchemaNode } from '../model/nodes.ts';

export type Side = 'writer' | 'reader';

/** A chain of steps from the root, which is `undefined`. */
export type Location =
  { readonly parent: Location; readonly keyword: string; readonly key?: string | number } | undefined;

export function at(parent: Location, keyword: string, key?: string | number): Location {
  return { parent, keyword, key };
}

/** Why an entry (a property or tuple position) that only one side names is a problem. */
export type EntryProblem = 'open' | 'closed' | 'uncovered';

export type Cause =
  | { readonly kind: 'keyword'; readonly keyword: string; readonly writer?: Json; readonly reader?: Json }
  | { readonly kind: 'subschema'; readonly keyword: string; readonly writer?: SchemaNode; readonly reader?: SchemaNode }
  | { readonly kind: 'type'; readonly writer: SchemaNode; readonly reader: SchemaNode }
  | { readonly kind: 'values'; readonly onlyInWriter: readonly Json[] }
  | { readonly kind: 'entry'; readonly onlyIn: Side; readonly problem: EntryProblem }
  | { readonly kind: 'member'; readonly onlyIn: Side; readonly operator: Operator; readonly member: SchemaNode }
  /** The reader requires a property that has no default. It is `unlisted` in a writer that is open to any name. */
  | { readonly kind: 'required'; readonly property: SchemaNode; readonly inWriter: 'optional' | 'absent' | 'unlisted' }
  | { readonly kind: 'not' }
  /** Confluent reports only that two combinations differ. This is the reason inside them. */
  | { readonly kind: 'nested'; readonly inner: Mismatch };

export interface Mismatch {
  readonly errorType: string;
  readonly location: Location;
  readonly cause: Cause;
}
