import { type Expression, expression, ITEM_IS_NEW, pack, type Packed } from '../../platform/dynamodb/index.ts';
import { MAX_ITEM_BYTES } from '../limits.ts';

/** The condition that nobody has written an item since it was read. An item that is not there has revision 0. */
export function unchangedSince(revision: number): Expression {
  return revision === 0 ? ITEM_IS_NEW : expression`#revision = ${revision}`;
}

/** Packs a state, shedding parts of it while it is too large to store. Only long, random names can make it so. */
export function packWithin<State>(state: State, shed: (state: State) => State): Packed<State> {
  const packed = pack(state);
  return packed.length <= MAX_ITEM_BYTES ? packed : packWithin(shed(state), shed);
}

export const firstHalf = <Item>(items: readonly Item[]): Item[] => items.slice(0, Math.floor(items.length / 2));
