/**
 * Runs dynalite's actions as pure, synchronous functions: they decide, and this folder does the reading and writing.
 * The actions reach their helpers through one shared object, so the helpers that differ from DynamoDB are replaced
 * there, for the whole process.
 */
import { compareKeys, matches } from './conditions.ts';
import type { Action, ActionStore, KeyRange, KeyValueStore, Request } from './dynalite-internals.d.ts';
import { helpers } from './dynalite.ts';
import { Refusal, refusal } from './errors.ts';
import { emptyItem, itemSize, project } from './item.ts';
import { indexKeyOf } from './layout.ts';

/** What the Query and Scan actions return in place of a page. */
export interface PagePlan {
  readonly range: KeyRange;
  readonly isLocalIndex: boolean;
  /** The attributes of a LastEvaluatedKey. */
  readonly keyNames: string[];
}

helpers.itemSize = itemSize;
helpers.mapPaths = project;
helpers.compare = compareKeys;
helpers.createIndexKey = indexKeyOf;
helpers.updateIndexes = (_store, _table, _before, _after, done) => done();

helpers.queryTable = (_store, _table, _request, range, isLocalIndex = false, _needsWholeItems, keyNames, done) =>
  done(null, { range, isLocalIndex, keyNames } satisfies PagePlan);

helpers.checkConditional = (request, existing) => {
  if (!request._condition || matches(existing ?? emptyItem(), request._condition.expression)) return null;
  return refusal('ConditionalCheckFailedException', {
    message: 'The conditional request failed',
    ...(existing && request.ReturnValuesOnConditionCheckFailure === 'ALL_OLD' && { Item: existing }),
  });
};

export function runAction(action: Action, store: ActionStore, request: Request): object {
  let outcome: object | undefined;
  action(store, request, (error, result) => {
    outcome = error ? new Refusal(error.body) : (result as object);
  });
  if (!outcome) throw new Error(`dynalite's ${action.name} did not answer synchronously`);
  if (outcome instanceof Refusal) throw outcome;
  return outcome;
}

/** A store of one value, for an action that works on one key. */
export function cell<T>(value?: T): KeyValueStore<T> & { value: T | undefined } {
  return {
    value,
    lock: (_key, locked) => locked((done) => done),
    get(_key, done) {
      done(null, this.value);
    },
    put(_key, next, done) {
      this.value = next;
      done();
    },
    del(_key, done) {
      this.value = undefined;
      done();
    },
  };
}
