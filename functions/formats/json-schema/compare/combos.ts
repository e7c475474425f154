/** The rules for two combinations: `allOf`, `anyOf`, `oneOf`, a list of types, or the parts of one schema object. */

import type { Comparer, Pair } from './comparer.ts';
import { Matching } from './matching.ts';
import type { Cause, Location, Mismatch, Side } from './mismatch.ts';
import { type ComboNode, followOneRef, type SchemaNode } from '../model/nodes.ts';

/** Members by fingerprint, and so without duplicates. */
type Members = ReadonlyMap<number, SchemaNode>;

export function compareCombos(comparer: Comparer, { writer, reader, location }: Pair<ComboNode>): void {
  const typeChange: Cause = { kind: 'type', writer, reader };
  if (!areOperatorsCompatible(writer, reader)) return comparer.report('COMBINED_TYPE_CHANGED', location, typeChange);

  const [written, accepted] = [distinctMembers(comparer, writer), distinctMembers(comparer, reader)];
  const seeking: Side = written.size <= accepted.size ? 'writer' : 'reader';
  const { stranded, free } = pairMembers(comparer, { writer: written, reader: accepted, location }, seeking);

  const surplus = (onlyIn: Side, { operator, origin }: ComboNode): Cause => {
    const member = free.find(({ kind }) => kind !== stranded?.kind) ?? free[0];
    return member === undefined || origin === 'type-list' ? typeChange : { kind: 'member', onlyIn, operator, member };
  };
  if (accepted.size > written.size && reader.operator === 'allOf') {
    comparer.report('PRODUCT_TYPE_EXTENDED', location, surplus('reader', reader));
  }
  if (accepted.size < written.size && writer.operator !== 'allOf') {
    comparer.report('SUM_TYPE_NARROWED', location, surplus('writer', writer));
  }
  if (stranded !== undefined) {
    comparer.report('COMBINED_TYPE_SUBSCHEMAS_CHANGED', location, stranded.cause ?? typeChange);
  }
}

function areOperatorsCompatible(writer: ComboNode, reader: ComboNode): boolean {
  if (writer.operator === reader.operator || reader.operator === 'anyOf') return true;
  const [hasOneWritten, hasOneAccepted] = [writer.members.length === 1, reader.members.length === 1];
  if (hasOneWritten && (hasOneAccepted || reader.operator === 'oneOf')) return true;
  return hasOneAccepted && writer.operator === 'allOf';
}

function distinctMembers(comparer: Comparer, { members }: ComboNode): Members {
  comparer.budget.spend(members.length);
  const distinct = new Map<number, SchemaNode>();
  for (const member of members) {
    const id = comparer.fingerprints.ofNode(member);
    if (!distinct.has(id)) distinct.set(id, member);
  }
  return distinct;
}

interface Pairing {
  /** The first member of the shorter list that is left without a partner. */
  readonly stranded?: { readonly kind: SchemaNode['kind']; readonly cause: Cause | undefined };
  /** The members of the longer list that have none. */
  readonly free: readonly SchemaNode[];
}

function pairMembers(comparer: Comparer, { writer, reader, location }: Pair<Members>, seeking: Side): Pairing {
  const [seekers, candidates] = seeking === 'writer' ? [writer, reader] : [reader, writer];
  const trials = new MemberTrials(comparer, location, seeking);
  const matching = new Matching(candidates.values(), trials.fits);

  const changed: [id: number, member: SchemaNode][] = [];
  for (const [id, member] of seekers) if (!matching.propose(member, candidates.get(id))) changed.push([id, member]);
  for (const [id, member] of changed) {
    if (matching.place(member)) continue;
    const free = [...matching.free];
    const inner = trials.explain(member, candidates.get(id), free);
    return { free, stranded: { kind: member.kind, cause: inner && { kind: 'nested', inner } } };
  }
  return { free: [...matching.free] };
}

/** Tries each pair of members once. A second try at every level of nesting would double the work at every level. */
class MemberTrials {
  readonly #comparer: Comparer;
  readonly #location: Location;
  readonly #seeking: Side;
  readonly #failures = new Map<SchemaNode, Map<SchemaNode, Mismatch>>();

  constructor(comparer: Comparer, location: Location, seeking: Side) {
    this.#comparer = comparer;
    this.#location = location;
    this.#seeking = seeking;
  }

  readonly fits = (seeker: SchemaNode, candidate: SchemaNode): boolean => {
    this.#comparer.budget.spend();
    if (this.#failures.get(seeker)?.has(candidate)) return false;
    const mismatch =
      this.#seeking === 'writer'
        ? this.#comparer.trial(seeker, candidate, this.#location)
        : this.#comparer.trial(candidate, seeker, this.#location);
    if (mismatch === undefined) return true;
    this.#failures.set(
      seeker,
      (this.#failures.get(seeker) ?? new Map<SchemaNode, Mismatch>()).set(candidate, mismatch),
    );
    return false;
  };

  /** Why a member does not fit the one that is most likely its other version. */
  explain(member: SchemaNode, twin: SchemaNode | undefined, free: readonly SchemaNode[]): Mismatch | undefined {
    const counterpart = twin ?? free.find((other) => followOneRef(other).kind === followOneRef(member).kind);
    return counterpart && this.#failures.get(member)?.get(counterpart);
  }
}
