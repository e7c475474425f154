import type { Budget } from '../../budget.ts';
import type { SchemaNode } from '../model/nodes.ts';
import type { PatternMatcher } from '../regex/pattern-matcher.ts';
import type { Fingerprints } from './fingerprints.ts';
import type { Cause, Location, Mismatch } from './mismatch.ts';

/** What the rules for one kind of node need from the comparison that runs them. */
export interface Comparer {
  readonly budget: Budget;
  readonly fingerprints: Fingerprints;
  readonly patterns: PatternMatcher;
  /** Reports whatever keeps the reader from accepting the writer's data, and says whether there was nothing. */
  compare(writer: SchemaNode, reader: SchemaNode, location: Location): boolean;
  /** Compares without reporting, and gives the first mismatch. */
  trial(writer: SchemaNode, reader: SchemaNode, location: Location): Mismatch | undefined;
  report(errorType: string, location: Location, cause: Cause): void;
  /** Reports what the LENIENT policy allows. */
  reportIfStrict(errorType: string, location: Location, cause: Cause): void;
  /** The names of both sides, each once, in the order for reporting. */
  namesIn(writer: ReadonlyMap<string, unknown>, reader: ReadonlyMap<string, unknown>): string[];
}

export interface Pair<Node> {
  readonly writer: Node;
  readonly reader: Node;
  readonly location: Location;
}
