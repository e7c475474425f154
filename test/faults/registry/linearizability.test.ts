import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scaled, SEED } from '../../support/seeds.ts';
import { type Call, findViolation, type Specification } from './linearizability.ts';

/** A register. A number writes it, and `add` answers with what it has raised it to. */
type Operation = number | 'read' | 'add';

const REGISTER: Specification<number, Operation> = {
  initial: 0,
  step(state, operation) {
    if (operation === 'read') return { state, outcome: state };
    return operation === 'add' ? { state: state + 1, outcome: state + 1 } : { state: operation, outcome: 'ok' };
  },
  isInert: ({ operation }) => operation === 'read',
};

const write = (value: number, start: number, end: number) => ({ operation: value, start, end, outcome: 'ok' });
const read = (outcome: number, start: number, end: number) => ({ operation: 'read' as const, start, end, outcome });
const add = (outcome: number, start: number, end: number) => ({ operation: 'add' as const, start, end, outcome });
const unknown = (operation: Operation, start: number, end = Infinity) => ({ operation, start, end });

/** The definition, with no pruning: some order of all answered calls and some of the others fits. */
function hasOrder(state: number, open: Call<Operation>[], latestStart = -Infinity): boolean {
  if (open.every(({ outcome }) => outcome === undefined)) return true;
  return open.some((call) => {
    const next = REGISTER.step(state, call.operation);
    const rest = open.filter((other) => other !== call);
    const fits = call.end >= latestStart && (call.outcome ?? next.outcome) === next.outcome;
    return fits && hasOrder(next.state, rest, Math.max(latestStart, call.start));
  });
}

describe('the linearizability checker', () => {
  it.each<[string, Call<Operation>[]]>([
    ['no calls', []],
    ['old, then new, during a write', [write(1, 0, 9), read(0, 1, 2), read(1, 3, 4)]],
    ['writes that take effect in the other order', [write(1, 0, 5), write(2, 1, 6), read(1, 7, 8)]],
    ['a failed write that never happened', [unknown(1, 0), read(0, 1, 2)]],
    ['a failed write that happened much later', [unknown(1, 0), write(2, 1, 2), read(2, 3, 4), read(1, 5, 6)]],
  ])('accepts %s', (_name, history) => {
    expect(findViolation(REGISTER, history)).toBeUndefined();
  });

  it.each<[string, Call<Operation>[]]>([
    ['a stale read', [write(1, 0, 1), read(0, 2, 3)]],
    ['new, then old, during a write', [write(1, 0, 9), read(1, 1, 2), read(0, 3, 4)]],
    ['a read from the future', [read(1, 0, 1), write(1, 2, 3)]],
    ['a number given out twice', [add(1, 0, 3), add(1, 1, 2)]],
    ['a failed write that happened twice', [unknown('add', 0), read(2, 1, 2)]],
    ['a failed write that was undone', [unknown(1, 0), read(1, 1, 2), read(0, 3, 4)]],
    ['a failed write that happened after its last chance', [unknown(1, 0, 1), read(0, 2, 3), read(1, 4, 5)]],
  ])('rejects %s', (_name, history) => {
    expect(findViolation(REGISTER, history)).toBeDefined();
  });

  it('says where the history stops making sense', () => {
    const violation = findViolation(REGISTER, [write(1, 0, 1), write(2, 2, 3), read(1, 4, 5), read(2, 6, 7)]);

    expect(violation).toEqual({ state: 2, candidates: [{ ...read(1, 4, 5), expected: 2 }] });
  });

  it('agrees with trying every order', () => {
    const call = fc
      .tuple(fc.constantFrom(write, read, add, undefined), fc.nat(2), fc.nat(8), fc.nat(5))
      .map(([make, value, start, length]) =>
        make ? make(value, start, start + length) : unknown(value || 'add', start, start + (length || Infinity)),
      );
    const histories = fc.sample(fc.array(call, { maxLength: 6 }), { seed: SEED, numRuns: scaled(2000) });

    const good = histories.filter((history) => !findViolation(REGISTER, history));

    expect(good).toEqual(histories.filter((history) => hasOrder(0, history)));
    expect(good.length / histories.length).toSatisfy((share: number) => share > 0.2 && share < 0.8);
  });
});
