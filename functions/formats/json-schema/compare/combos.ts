/** The rules for two combinations: `allOf`, `anyOf`, `oneOf`, a list of types, or the parts of one schema object. */

import { areSameKind, type ComboNode, type SchemaNode } from '../model/nodes.ts';
import type { Comparer, Pair } from './comparer.ts';
import { Matching } from './matching.ts';
import type { Cause, Location, Mismatch, Side } from './mismatch.ts';

const STEPS_PER_TRIAL = 5;

/** Members by fingerprint, and so without duplicates. */
type Members = ReadonlyMap<number, SchemaNode>;

export function compareCombos(comparer: Comparer, { writer, reader, location }: Pair<ComboNode>): void {
  const typeChange: Cause = { kind: 'type', writer, reader };
  if (!areOperatorsCompatible(writer, reader)) return comparer.report('COMBINED_TYPE_CHANGED', location, typeChange);

  const [written, accepted] = [distinctMembers(comparer, writer), distinctMembers(comparer, reader)];
  const seeking: Side = written.size <= accepted.size ? 'writer' : 'reader';
  const { stranded, reason, free } = pairMembers(comparer, { writer: written, reader: accepted, location }, seeking);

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
    comparer.report(
      'COMBINED_TYPE_SUBSCHEMAS_CHANGED',
      location,
      reason ? { kind: 'nested', inner: reason } : typeChange,
    );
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
  readonly stranded: SchemaNode | undefined;
  readonly reason: Mismatch | undefined;
  /** The members of the longer list that have none. */
  readonly free: readonly SchemaNode[];
}

function pairMembers(comparer: Comparer, { writer, reader, location }: Pair<Members>, seeking: Side): Pairing {
  const [seekers, candidates] = seeking === 'writer' ? [writer, reader] : [reader, writer];
  const trials = new MemberTrials(comparer, location, seeking);
  const matching = new Matching(candidates.values(), trials.fits);

  const changed: SchemaNode[] = [];
  for (const [id, member] of seekers) if (!matching.propose(member, candidates.get(id))) changed.push(member);
  const stranded = changed.find((member) => !matching.place(member));
  return { free: [...matching.free], stranded, reason: stranded && trials.reasons.get(stranded) };
}

/** Tries each pair of members once. A second try at every level of nesting would double the work at every level. */
class MemberTrials {
  /** Why a member does not fit the first one of its kind that it met, which is likely its other version. */
  readonly reasons = new Map<SchemaNode, Mismatch>();
  readonly #comparer: Comparer;
  readonly #location: Location;
  readonly #seeking: Side;
  readonly #failures = new Map<SchemaNode, Set<SchemaNode>>();

  constructor(comparer: Comparer, location: Location, seeking: Side) {
    this.#comparer = comparer;
    this.#location = location;
    this.#seeking = seeking;
  }

  readonly fits = (seeker: SchemaNode, candidate: SchemaNode): boolean => {
    this.#comparer.budget.spend(STEPS_PER_TRIAL);
    if (this.#failures.get(seeker)?.has(candidate)) return false;
    const mismatch =
      this.#seeking === 'writer'
        ? this.#comparer.trial(seeker, candidate, this.#location)
        : this.#comparer.trial(candidate, seeker, this.#location);
    if (mismatch === undefined) return true;

    this.#failures.set(seeker, (this.#failures.get(seeker) ?? new Set<SchemaNode>()).add(candidate));
    if (!this.reasons.has(seeker) && areSameKind(seeker, candidate)) this.reasons.set(seeker, mismatch);
    return false;
  };
}
