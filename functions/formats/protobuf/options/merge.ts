import { groupBy, indexBy } from '../../collections.ts';
import { type Aggregate, itemsOf, type Option, type Value } from '../ast.ts';
import { valueText } from '../text/print-options.ts';

/** The value of `(a).b.c = 1` as `{b: {c: 1}}`. */
export function nestedValue({ path, value }: Option): Value {
  return path.reduceRight<Value>((inner, step) => {
    const key = step.startsWith('(') ? `[${step.slice(1, -1)}]` : step;
    return { kind: 'aggregate', entries: new Map([[key, inner]]) };
  }, value);
}

/** Merges the uses of one option. Keys that clash become a list without repeats, and a scalar replaces what came before. */
export function mergeValues(values: readonly Value[]): Value | undefined {
  const last = values.at(-1);
  if (last?.kind !== 'aggregate') return last;
  const afterLastScalar = values.slice(values.findLastIndex((value) => !isAggregate(value)) + 1).filter(isAggregate);
  const written = afterLastScalar.flatMap((aggregate) => [...aggregate.entries]);

  const entries = new Map<string, Value>();
  for (const [key, uses] of groupBy(written, ([name]) => name)) {
    entries.set(key, uses.length === 1 ? uses[0][1] : distinctList(uses.flatMap(([, value]) => itemsOf(value))));
  }
  return { kind: 'aggregate', entries };
}

function isAggregate(value: Value): value is Aggregate {
  return value.kind === 'aggregate';
}

function distinctList(items: readonly Value[]): Value {
  return { kind: 'list', items: [...indexBy(items, valueText).values()] };
}
