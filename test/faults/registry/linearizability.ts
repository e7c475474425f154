/** Wing and Gong's search for an order of calls that a sequential model accepts, with Lowe's memory of dead ends. */

export interface Call<Operation> {
  operation: Operation;
  start: number;
  /** Without an outcome, the last moment at which the call could still take effect. May be `Infinity`. */
  end: number;
  /** Absent when the caller never learnt it: the call may have taken effect or not. */
  outcome?: unknown;
}

export interface Specification<State, Operation> {
  initial: State;
  /** Leaves `state` as it is. States and outcomes are compared as JSON. */
  step(state: State, operation: Operation): { state: State; outcome: unknown };
  /** Whether a call with this outcome changes nothing in any state. Such a call is placed as early as it fits. */
  isInert(call: Call<Operation>): boolean;
}

/** The furthest that the search came: the model's state there, and the calls of which one had to be next. */
export interface Violation<State, Operation> {
  state: State;
  candidates: (Call<Operation> & { expected: unknown })[];
}

interface Position<State, Operation> {
  state: State;
  /** The calls not placed yet. */
  open: Call<Operation>[];
}

const MAX_POSITIONS = 300_000;
const isAnswered = (call: Call<unknown>) => call.outcome !== undefined;
const same = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Gives nothing if each call can be given a moment between its start and its end at which the model agrees with it. */
export function findViolation<State, Operation>(
  specification: Specification<State, Operation>,
  history: readonly Call<Operation>[],
): Violation<State, Operation> | undefined {
  const numbers = new Map(history.map((call, i) => [call, i]));
  const visited = new Set<string>();
  const remaining = ({ open }: Position<State, Operation>) => open.filter(isAnswered).length;
  let furthest = { state: specification.initial, open: [...history] };

  for (const stack = [furthest]; stack.length > 0;) {
    const position = stack.pop()!;
    if (remaining(position) === 0) return undefined;
    if (remaining(position) < remaining(furthest)) furthest = position;

    const key = JSON.stringify([position.open.map((call) => numbers.get(call)), position.state]);
    if (visited.has(key)) continue;
    if (visited.add(key).size > MAX_POSITIONS) throw new Error(`No order was found in ${MAX_POSITIONS} positions`);
    stack.push(...successorsOf(specification, position).reverse());
  }

  const { state, open } = furthest;
  const candidates = nextIn(open).map((it) => ({ ...it, expected: specification.step(state, it.operation).outcome }));
  return { state, candidates };
}

/** The calls that no open, answered call has wholly preceded. */
function nextIn<Operation>(open: Call<Operation>[]) {
  const deadline = Math.min(...open.filter(isAnswered).map(({ end }) => end));
  return open.filter(({ start }) => start <= deadline);
}

/** The likeliest first: answered calls in the order of their ends, then those that may never have happened. */
function successorsOf<State, Operation>(
  specification: Specification<State, Operation>,
  { state, open }: Position<State, Operation>,
) {
  const successors: Position<State, Operation>[] = [];
  const calls = nextIn(open).sort((a, b) => Number(isAnswered(b)) - Number(isAnswered(a)) || a.end - b.end);
  for (const call of calls) {
    const next = specification.step(state, call.operation);
    if (isAnswered(call) ? !same(next.outcome, call.outcome) : same(next.state, state)) continue;

    // An unanswered call that had to come before this one did not happen.
    const successor = { state: next.state, open: open.filter((other) => other !== call && other.end >= call.start) };
    const forfeitsNothing = successor.open.length === open.length - 1;
    if (isAnswered(call) && specification.isInert(call) && forfeitsNothing) return [successor];
    successors.push(successor);
  }
  return successors;
}
