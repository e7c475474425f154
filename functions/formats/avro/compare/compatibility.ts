import { type CompatibilityOptions, type Finding, MAX_NESTING } from '../../format.ts';
import { WalkBudget } from '../budget.ts';
import type { AvroSchema } from '../model.ts';
import { type Direction, enterField, explainAmbiguity, explainFault, type Place, topLevel } from './explain.ts';
import { type Fault, type Issue, resolve } from './resolution.ts';

/** Past this many findings only the first of each error type is given, and a last finding counts the rest. */
export const MAX_FINDINGS = 1000;

export function findIncompatibilities(
  previous: AvroSchema,
  next: AvroSchema,
  { direction, charge }: CompatibilityOptions,
): Finding[] {
  const [reader, writer] = direction === 'backward' ? [next.root, previous.root] : [previous.root, next.root];
  const budget = new WalkBudget('compare the schemas');
  const { issues, ambiguity } = resolve({ reader, writer }, budget);
  charge?.(previous.readingSteps + budget.spent);
  // Confluent gives up on an ambiguous alias, so it reports nothing else, and no error type.
  if (ambiguity !== undefined) return [{ path: '/', ...explainAmbiguity(ambiguity, direction) }];
  return issues.length === 0 ? [] : new Report(direction).list(issues, topLevel({ reader, writer }));
}

/** Lists faults depth first. Those of a type that is used in several places are listed at the first. */
class Report {
  readonly #direction: Direction;
  readonly #budget = new WalkBudget('compare the schemas');
  readonly #visited = new Set<readonly Issue[]>();
  readonly #errorTypes = new Set<string>();
  readonly #findings: Finding[] = [];
  #omitted = 0;

  constructor(direction: Direction) {
    this.#direction = direction;
  }

  list(issues: readonly Issue[], place: Place): Finding[] {
    this.#visit(issues, '', place);
    if (this.#omitted === 0) return this.#findings;
    const change = `${this.#omitted} more incompatible changes are not listed`;
    return [...this.#findings, { path: '/', change, fix: 'correct those that are listed, then check again' }];
  }

  #visit(issues: readonly Issue[], outerPath: string, place: Place): void {
    if (this.#visited.has(issues)) return;
    this.#visited.add(issues);
    this.#budget.descend();
    for (const { path, fault, field, inner } of issues) {
      if (fault === undefined) this.#visit(inner, outerPath + path, field ? enterField(place, field) : place);
      else this.#add(fault, inner, outerPath + path, place);
    }
    this.#budget.ascend();
  }

  #add(fault: Fault, causes: readonly Issue[], path: string, place: Place): void {
    if (this.#findings.length >= MAX_FINDINGS && this.#errorTypes.has(fault.type)) {
      this.#omitted++;
      return;
    }
    const cause = rootCause(fault, causes, place);
    const explanation = explainFault(cause.fault, cause.place, this.#direction);
    this.#errorTypes.add(fault.type);
    this.#findings.push({ errorType: fault.type, path: path || '/', ...explanation });
  }
}

/** When a union has the right branch but that branch changed, the change is what its author needs to hear. */
function rootCause(fault: Fault, causes: readonly Issue[], place: Place): { fault: Fault; place: Place } {
  const found = { fault, place };
  let [cause] = causes;
  for (let depth = 0; cause !== undefined; depth++, [cause] = cause.inner) {
    if (depth === MAX_NESTING) return { fault, place };
    if (cause.field !== undefined) found.place = enterField(found.place, cause.field);
    found.fault = cause.fault ?? found.fault;
  }
  return found;
}
