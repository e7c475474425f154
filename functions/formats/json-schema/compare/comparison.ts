/** Decides whether a reader's schema accepts the data of a writer's schema, as Confluent decides it. */

import { Budget } from '../../budget.ts';
import { type CompatibilityOptions, InvalidSchemaError } from '../../format.ts';
import { inMessageOrder } from '../hash-order.ts';
import { areSameKind, followOneRef, type SchemaNode } from '../model/nodes.ts';
import { PatternMatcher } from '../regex/pattern-matcher.ts';
import { compareArrays } from './arrays.ts';
import { compareCombos } from './combos.ts';
import type { Comparer } from './comparer.ts';
import { Fingerprints } from './fingerprints.ts';
import type { Cause, Location, Mismatch } from './mismatch.ts';
import { compareObjects } from './objects.ts';
import { RecursionGuard } from './recursion.ts';
import { compareNots, compareNumbers, compareStrings, compareValues } from './scalars.ts';

/** A step is about one pair of subschemas, one property name or one enum value. */
export const MAX_COMPARISON_STEPS = 3_000_000;
/** How many subschemas may enclose one another, through references too. A member of a combination counts twice. */
export const MAX_COMPARISON_DEPTH = 500;
/** A comparison stops when it has found this many. */
export const MAX_FINDINGS = 1000;

type Policy = CompatibilityOptions['policy'];

interface Outcome {
  readonly mismatches: readonly Mismatch[];
  readonly steps: number;
}

export function findMismatches(writer: SchemaNode, reader: SchemaNode, policy: Policy): Outcome {
  const mismatches: Mismatch[] = [];
  const comparison = new Comparison(policy, mismatches);
  try {
    comparison.compare(writer, reader, undefined);
  } catch (error) {
    // One mismatch settles the verdict, even if the rest cannot be compared.
    if (!(error instanceof InvalidSchemaError) || mismatches.length === 0) throw error;
  }
  return { mismatches, steps: comparison.budget.spent };
}

/** The pairs that led to this one by picking members of a combination, without descending into the data. */
type Unwrapped = readonly (readonly [writer: SchemaNode, reader: SchemaNode])[];

class Comparison implements Comparer {
  readonly budget = new Budget(
    MAX_COMPARISON_STEPS,
    `The schemas are too complex to compare within the limit of ${MAX_COMPARISON_STEPS} steps`,
  );
  readonly fingerprints = new Fingerprints(this.budget);
  readonly patterns = new PatternMatcher(this.budget);
  readonly #guard = new RecursionGuard();
  readonly #policy: Policy;
  #found: Mismatch[];
  #isTrial = false;
  #depth = 0;

  constructor(policy: Policy, found: Mismatch[]) {
    this.#policy = policy;
    this.#found = found;
  }

  compare(writerOrRef: SchemaNode, readerOrRef: SchemaNode, location: Location, unwrapped: Unwrapped = []): boolean {
    if (this.#hasFoundEnough()) return false;
    this.#descend();
    const countBefore = this.#found.length;
    const writer = followOneRef(writerOrRef);
    const reader = followOneRef(readerOrRef);

    if (writer.kind !== reader.kind) {
      const cause = this.#findTypeChange(writer, reader, location, unwrapped);
      if (cause !== undefined) this.report('TYPE_CHANGED', location, cause);
    } else if (this.#guard.enter(writer, reader)) {
      applyRules(this, writer, reader, location);
      this.#guard.leave(writer, this.#found.length === countBefore);
    }
    this.#depth -= 1;
    return this.#found.length === countBefore;
  }

  trial(writer: SchemaNode, reader: SchemaNode, location: Location, unwrapped?: Unwrapped): Mismatch | undefined {
    const outerFound = this.#found;
    const wasTrial = this.#isTrial;
    this.#found = [];
    this.#isTrial = true;
    this.#descend();
    this.compare(writer, reader, location, unwrapped);
    this.#depth -= 1;
    const first = this.#found[0];
    this.#found = outerFound;
    this.#isTrial = wasTrial;
    return first;
  }

  report(errorType: string, location: Location, cause: Cause): void {
    if (!this.#hasFoundEnough()) this.#found.push({ errorType, location, cause });
  }

  reportIfStrict(errorType: string, location: Location, cause: Cause): void {
    if (this.#policy === 'STRICT') this.report(errorType, location, cause);
  }

  namesIn(writer: ReadonlyMap<string, unknown>, reader: ReadonlyMap<string, unknown>): string[] {
    const names = [...writer.keys()];
    for (const name of reader.keys()) if (!writer.has(name)) names.push(name);
    for (const name of names) this.budget.read(name);
    return this.#isTrial ? names : inMessageOrder(names);
  }

  #hasFoundEnough(): boolean {
    return this.#found.length >= (this.#isTrial ? 1 : MAX_FINDINGS);
  }

  #descend(): void {
    this.budget.spend();
    this.#depth += 1;
    if (this.#depth > MAX_COMPARISON_DEPTH) {
      throw new InvalidSchemaError(
        `The schemas are too deep to compare: with references followed, the limit is ${MAX_COMPARISON_DEPTH} levels`,
      );
    }
  }

  /** Nodes of different kinds still pass when one of them is a combination with a member that does. */
  #findTypeChange(writer: SchemaNode, reader: SchemaNode, location: Location, unwrapped: Unwrapped): Cause | undefined {
    const areBothBytes = writer.annotations?.isBytes && reader.annotations?.isBytes;
    if (writer.kind === 'false' || reader.kind === 'any' || areBothBytes) return undefined;

    let cause: Cause = { kind: 'type', writer, reader };
    if (writer.kind !== 'combo' && reader.kind !== 'combo') return cause;
    // A combination can be its own member.
    this.budget.spend(unwrapped.length / 16);
    if (unwrapped.some((pair) => pair[0] === writer && pair[1] === reader)) return cause;

    const path: Unwrapped = [...unwrapped, [writer, reader]];
    for (const [writerPart, readerPart] of memberPairs(writer, reader)) {
      const inner = this.trial(writerPart, readerPart, location, path);
      if (inner === undefined) return undefined;
      if (cause.kind === 'type' && areSameKind(writerPart, readerPart)) cause = { kind: 'nested', inner };
    }
    return cause;
  }
}

/** The pairs of which any one may stand in for a combination and a plain node. */
function* memberPairs(writer: SchemaNode, reader: SchemaNode): Generator<Unwrapped[number]> {
  if (reader.kind === 'combo' && (reader.operator !== 'allOf' || reader.members.length === 1)) {
    for (const member of reader.members) yield [writer, member];
  }
  if (writer.kind === 'combo' && (writer.operator === 'allOf' || writer.members.length === 1)) {
    for (const member of writer.members) yield [member, reader];
  }
}

function applyRules(comparer: Comparer, writer: SchemaNode, reader: SchemaNode, location: Location): void {
  if (writer.kind === 'object' && reader.kind === 'object') compareObjects(comparer, { writer, reader, location });
  if (writer.kind === 'array' && reader.kind === 'array') compareArrays(comparer, { writer, reader, location });
  if (writer.kind === 'combo' && reader.kind === 'combo') compareCombos(comparer, { writer, reader, location });
  if (writer.kind === 'string' && reader.kind === 'string') compareStrings(comparer, { writer, reader, location });
  if (writer.kind === 'number' && reader.kind === 'number') compareNumbers(comparer, { writer, reader, location });
  if (writer.kind === 'not' && reader.kind === 'not') compareNots(comparer, { writer, reader, location });
  if ('values' in writer && 'values' in reader) compareValues(comparer, { writer, reader, location });
}
