import type { Request } from './dynalite-internals.d.ts';
import { invalid, Refusal, refusal } from './errors.ts';
import { itemSize, sum } from './item.ts';
import { MAX_TRANSACTION_BYTES, MAX_TRANSACTION_ITEMS } from './limits.ts';
import { readTarget, validateGet } from './reads.ts';
import { asRecord, asRecords, brokenConstraint, type Input } from './requests.ts';
import type { Store } from './store.ts';
import { findTarget, hasDuplicates, type Target } from './targets.ts';
import { isRepeat, recordToken, tokenUseOf } from './tokens.ts';
import { DELETE, type PlannedWrite, planWrite, PUT, UPDATE, type WriteKind } from './writes.ts';

interface StepKind {
  readonly name: string;
  readonly write: WriteKind;
  readonly requires?: string;
}

interface Step {
  readonly kind: StepKind;
  readonly request: Request;
}

/** A delete that is planned and then dropped. */
const CONDITION_CHECK: StepKind = { name: 'ConditionCheck', write: DELETE, requires: 'ConditionExpression' };
const STEP_KINDS: readonly StepKind[] = [
  CONDITION_CHECK,
  { name: 'Put', write: PUT },
  { name: 'Update', write: UPDATE, requires: 'UpdateExpression' },
  { name: 'Delete', write: DELETE },
];

export async function transactWriteItems(store: Store, input: Input, now: number): Promise<object> {
  const steps = itemsOf(input).map(readStep);
  checkSize(sum(steps, ({ request }) => itemSize(request.Item ?? request.Key)));
  const tokenUse = tokenUseOf(input, now);
  if (tokenUse && isRepeat(store, tokenUse)) return {};

  const located = steps.map(({ kind, request }) => ({ kind, target: attempt(() => findTarget(store, request)) }));
  refuseDuplicates(located.map(({ target }) => target));
  const writes = allOrCancel(
    located.map(({ kind, target }) => (target instanceof Refusal ? target : attempt(() => planStep(kind, target)))),
  );
  checkSize(sum(writes, ({ after }) => itemSize(after)));

  await store.commit([...writes.flatMap(({ mutations }) => mutations), ...(tokenUse ? [recordToken(tokenUse)] : [])]);
  return {};
}

export function transactGetItems(store: Store, input: Input): object {
  const requests = itemsOf(input).map(({ Get }) => validateGet(Get));
  const located = requests.map((request) => attempt(() => findTarget(store, request)));
  refuseDuplicates(located);
  const targets = allOrCancel(located);
  checkSize(sum(targets, ({ stored }) => itemSize(stored)));
  return { Responses: targets.map(readTarget) };
}

function itemsOf(input: Input): Input[] {
  return asRecords('transactItems', input.TransactItems, MAX_TRANSACTION_ITEMS);
}

function readStep(item: Input): Step {
  const [kind, ...others] = STEP_KINDS.filter(({ name }) => item[name] != null);
  if (!kind || others.length > 0) throw invalid('TransactItems can only contain one of Check, Put, Update or Delete');
  const input = asRecord(item[kind.name]);
  if (kind.requires && input[kind.requires] == null) throw brokenConstraint(kind.requires, 'not be null');
  return { kind, request: kind.write.validate(input) };
}

function planStep(kind: StepKind, target: Target): PlannedWrite {
  const write = planWrite(kind.write, target);
  return kind === CONDITION_CHECK ? { ...write, mutations: [] } : write;
}

function checkSize(bytes: number): void {
  if (bytes > MAX_TRANSACTION_BYTES) throw invalid('Transaction request cannot be larger than 4 MB');
}

function refuseDuplicates(targets: readonly (Target | Refusal)[]): void {
  if (hasDuplicates(targets.filter(succeeded))) {
    throw invalid('Transaction request cannot include multiple operations on one item');
  }
}

/** Returns a refusal that is one item's reason to cancel. Any other fails the whole request. */
function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal && !error.is('ResourceNotFoundException')) return error;
    throw error;
  }
}

function succeeded<T>(outcome: T | Refusal): outcome is T {
  return !(outcome instanceof Refusal);
}

function allOrCancel<T>(outcomes: readonly (T | Refusal)[]): T[] {
  const results = outcomes.filter(succeeded);
  if (results.length === outcomes.length) return results;

  const reasons = outcomes.map(reasonFor);
  const codes = reasons.map(({ Code }) => Code).join(', ');
  throw refusal('TransactionCanceledException', {
    CancellationReasons: reasons,
    Message: `Transaction cancelled, please refer cancellation reasons for specific reasons [${codes}]`,
  });
}

function reasonFor(outcome: unknown): { Code: string; Message?: string; Item?: unknown } {
  if (!(outcome instanceof Refusal)) return { Code: 'None' };
  const Code = outcome.is('ConditionalCheckFailedException') ? 'ConditionalCheckFailed' : 'ValidationError';
  return { Code, Message: outcome.message, Item: outcome.body.Item };
}
