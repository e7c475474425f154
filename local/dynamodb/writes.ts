import { isExpression } from './conditions.ts';
import type { Action, Mutation, Operand, Request, UpdateSection } from './dynalite-internals.d.ts';
import { load, validations } from './dynalite.ts';
import { invalid } from './errors.ts';
import { emptyItem, type Item, valueAt } from './item.ts';
import { indexesOf, mutationsFor } from './layout.ts';
import { type Input, readItem, validatorFor } from './requests.ts';
import type { Store } from './store.ts';
import { actOn, checkKeySizes, findTarget, type Target } from './targets.ts';

export interface WriteKind {
  readonly validate: (input: unknown) => Request;
  readonly action: Action;
}

export interface PlannedWrite {
  readonly reply: object;
  readonly after: Item | undefined;
  readonly mutations: readonly Mutation[];
}

function writeKind(name: string): WriteKind {
  return { validate: validatorFor(name), action: load(`./actions/${name}`) };
}

export const PUT = writeKind('putItem');
export const UPDATE = writeKind('updateItem');
export const DELETE = writeKind('deleteItem');

export async function writeItem(kind: WriteKind, store: Store, input: Input): Promise<object> {
  const { reply, mutations } = planWrite(kind, findTarget(store, kind.validate(input)));
  await store.commit(mutations);
  return reply;
}

/** Works out a write without making it. Throws the refusal if its condition fails or its result is not allowed. */
export function planWrite(kind: WriteKind, target: Target): PlannedWrite {
  const { request, table, key, stored } = target;
  if (request._updates) request._updates.sections = simultaneous(request._updates.sections, stored ?? emptyItem());

  const { reply, after } = actOn(kind.action, target);
  if (after) {
    if (kind === UPDATE) checkUpdated(after);
    for (const index of indexesOf(table)) checkKeySizes(index.KeySchema, after);
  }
  return { reply, after, mutations: mutationsFor(table, key, stored, after) };
}

/** An update can nest too deeply, or add its way past 38 digits, from operands that were each valid. */
function checkUpdated(item: Item): void {
  const fault = validations.validateAttributeValue({ M: readItem(item) });
  if (fault) throw invalid(fault);
}

/**
 * In DynamoDB every clause of an update sees the item as it was. dynalite applies them in turn, so values are copied
 * out first, and list members are removed last, from the end.
 */
function simultaneous(sections: readonly UpdateSection[], item: Item): UpdateSection[] {
  const removals = sections.filter(({ type }) => type === 'remove');
  const others = sections.filter(({ type }) => type !== 'remove');
  const position = ({ path }: UpdateSection): number => Number(path.at(-1)) || 0;
  return [
    ...others.map((section) => ({ ...section, val: section.val && withValuesCopied(section.val, item) })),
    ...removals.sort((a, b) => b.path.length - a.path.length || position(b) - position(a)),
  ];
}

function withValuesCopied(operand: Operand, item: Item): Operand {
  if (Array.isArray(operand)) return structuredClone(valueAt(item, operand)) ?? operand;
  if (!isExpression(operand)) return operand;

  const args = operand.args.map((argument) => withValuesCopied(argument, item));
  const [first] = args;
  const exists = first !== undefined && !Array.isArray(first);
  return operand.name === 'if_not_exists' && exists ? first : { ...operand, args };
}
