import { type Budget } from '../../budget.ts';
import type { CompatibilityOptions, Finding } from '../../format.ts';
import { allFields, type Message } from '../ast.ts';
import { budgetOf, MAX_COMPARISON_STEPS, MAX_REPORT_LENGTH } from '../limits.ts';
import type { Symbols } from '../names/symbols.ts';
import { Wording } from './findings.ts';
import { both, MessageComparer, type Pair, type Step } from './messages.ts';

/** Comparing a declaration takes about as long as this many steps of the other formats. */
const STEPS_PER_DECLARATION = 4;

export function findIncompatibilities(
  previous: Symbols,
  next: Symbols,
  { direction, charge }: CompatibilityOptions,
): Finding[] {
  const symbols = direction === 'backward' ? { writer: previous, reader: next } : { writer: next, reader: previous };
  const wording = new Wording(direction);
  const comparer = new MessageComparer(symbols, wording);
  const files = both(symbols, ({ own }) => own.file);
  const packages = both(files, ({ packageName }) => packageName);
  const top = { path: '#', name: '', scopes: both(symbols, ({ packageScope }) => packageScope) };

  const budget = budgetOf(MAX_COMPARISON_STEPS, 'The schemas have too many declarations to compare');
  const findings = new Traversal(comparer, budget).run(comparer.nested(files, top));
  charge?.(previous.resolutionSteps + budget.spent * STEPS_PER_DECLARATION);
  return packages.writer === packages.reader ? findings : [wording.packageChanged(packages), ...findings];
}

/** A pair of messages. While it is being compared it counts as compatible, which ends recursion. */
interface Visit {
  isIncompatible: boolean;
}

interface Frame {
  readonly steps: Iterator<Step>;
  readonly visit: Visit;
  readonly consequence?: Finding;
  hasFindings: boolean;
}

/**
 * Compares each pair of messages once, depth first. The stack is explicit, because a chain of imported types can be
 * longer than the call stack allows.
 */
class Traversal {
  readonly #comparer: MessageComparer;
  readonly #budget: Budget;
  readonly #stack: Frame[] = [];
  readonly #visits = new Map<Message, Map<Message, Visit>>();
  readonly #findings: Finding[] = [];
  readonly #errorTypes = new Set<string | undefined>();
  #reportLength = 0;

  constructor(comparer: MessageComparer, budget: Budget) {
    this.#comparer = comparer;
    this.#budget = budget;
  }

  run(steps: Iterator<Step>): Finding[] {
    this.#stack.push({ steps, visit: { isIncompatible: false }, hasFindings: false });
    for (let frame = this.#stack.at(-1); frame; frame = this.#stack.at(-1)) {
      const step = frame.steps.next();
      if (step.done) this.#leave(frame);
      else if ('messages' in step.value) this.#enter(step.value);
      else this.#report(step.value);
    }
    return this.#findings;
  }

  #enter(pair: Pair): void {
    const { writer, reader } = pair.messages;
    const visits = this.#visits.get(writer) ?? new Map<Message, Visit>();
    const earlier = visits.get(reader);
    if (earlier) return this.#conclude(earlier, pair.consequence);

    const visit = { isIncompatible: false };
    this.#visits.set(writer, visits.set(reader, visit));
    this.#budget.spend(sizeOf(writer) + sizeOf(reader));
    this.#stack.push({ steps: this.#comparer.compare(pair), visit, consequence: pair.consequence, hasFindings: false });
  }

  #leave({ visit, consequence, hasFindings }: Frame): void {
    this.#stack.pop();
    visit.isIncompatible = hasFindings;
    this.#conclude(visit, consequence);
  }

  #conclude({ isIncompatible }: Visit, consequence: Finding | undefined): void {
    if (isIncompatible) this.#report(consequence);
  }

  /** Marks the current pair as incompatible, with or without a finding of its own. */
  #report(finding: Finding | undefined): void {
    const frame = this.#stack.at(-1);
    if (frame) frame.hasFindings = true;
    if (!finding) return;
    this.#reportLength += finding.path.length + finding.change.length + finding.fix.length;
    if (this.#reportLength <= MAX_REPORT_LENGTH || !this.#errorTypes.has(finding.errorType)) {
      this.#findings.push(finding);
    }
    this.#errorTypes.add(finding.errorType);
  }
}

function sizeOf(message: Message): number {
  return 1 + allFields(message).length + message.oneofs.length + message.messages.length;
}
