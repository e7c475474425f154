import type { SchemaNode } from '../model/nodes.ts';

interface Visit {
  readonly reader: SchemaNode;
  /** How many pairs had passed when the visit began. */
  readonly mark: number;
  /** A pair below passed on the assumption that this one does. */
  isAssumed: boolean;
  /** A pair below passed only because it met this writer again, beside another reader. */
  isCutShort: boolean;
}

/**
 * Ends recursion where Confluent does: at a writer's node that is already being compared higher up. It also remembers
 * the pairs that passed, without which shared definitions would take exponential time. A pass that leaned on a visit
 * is forgotten when that visit no longer supports it, so remembering never changes a verdict.
 */
export class RecursionGuard {
  readonly #visits = new Map<SchemaNode, Visit>();
  readonly #passed = new Map<SchemaNode, Set<SchemaNode>>();
  readonly #passedInOrder: (readonly [writer: SchemaNode, reader: SchemaNode])[] = [];

  /** False if the pair passes without being compared. Otherwise {@link leave} must follow. */
  enter(writer: SchemaNode, reader: SchemaNode): boolean {
    if (this.#passed.get(writer)?.has(reader)) return false;

    const visit = this.#visits.get(writer);
    if (visit === undefined) {
      this.#visits.set(writer, { reader, mark: this.#passedInOrder.length, isAssumed: false, isCutShort: false });
      return true;
    }
    if (visit.reader === reader) visit.isAssumed = true;
    else visit.isCutShort = true;
    return false;
  }

  leave(writer: SchemaNode, hasPassed: boolean): void {
    const visit = this.#visits.get(writer);
    if (visit === undefined) return;
    this.#visits.delete(writer);

    if (visit.isCutShort || (visit.isAssumed && !hasPassed)) {
      for (const [below, reader] of this.#passedInOrder.splice(visit.mark)) this.#passed.get(below)?.delete(reader);
    }
    if (hasPassed) {
      this.#passed.set(writer, (this.#passed.get(writer) ?? new Set<SchemaNode>()).add(visit.reader));
      this.#passedInOrder.push([writer, visit.reader]);
    }
  }
}
