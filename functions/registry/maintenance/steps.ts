import * as z from 'zod/mini';
import { SCHEMA_TYPES } from '../../formats/index.ts';
import type { Caller } from '../../platform/caller.ts';
import { HttpError } from '../../platform/http/index.ts';
import { metadata, ruleSet } from '../http/bodies.ts';
import { mapped, maybe } from '../http/scalars.ts';
import { MAX_INT } from '../limits.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseSubject } from '../model/subject.ts';
import type { Registry } from '../registry.ts';
import type { Commit } from '../store/store.ts';
import type { Budget } from './budget.ts';
import { markRestore, reserveIds, softDeleteCopy, storeCopy } from './copies.ts';
import type { StepResults } from './wire.ts';

const MAX_STEPS = 100;
/** As much as API Gateway lets through in a path. */
const MAX_NAME_LENGTH = 1500;

const id = z.int().check(z.gte(0), z.lte(MAX_INT));
const name = z.string().check(z.minLength(1), z.maxLength(MAX_NAME_LENGTH));

const content = z.object({
  schemaType: z.enum(SCHEMA_TYPES),
  references: maybe(z.array(z.object({ name: z.string(), subject: z.string(), version: z.int() }))),
  metadata: maybe(metadata),
  ruleSet: maybe(ruleSet),
  schema: z.string(),
});

const step = z.discriminatedUnion('op', [
  z.object({
    op: z.literal('copy'),
    subject: mapped(name, parseSubject),
    version: id.check(z.gte(1)),
    id,
    deleted: z.boolean(),
    ts: maybe(z.int().check(z.gte(0))),
    content,
  }),
  z.object({
    op: z.literal('reserve-ids'),
    context: name.check(z.regex(/^\.[^:]*$/, 'must be . or a name such as .eu')),
    maxId: id,
  }),
  z.object({ op: z.literal(['start-restore', 'finish-restore']) }),
]);

export const stepsBody = z.object({
  origin: maybe(z.string().check(z.regex(/^[\w-]{1,64}$/, 'must be 1 to 64 letters, digits, _ or -'))),
  steps: z.array(step).check(z.minLength(1), z.maxLength(MAX_STEPS)),
});

type Write = (snapshot: Snapshot) => Commit | undefined;

function writesOf(given: z.infer<typeof step>): Write[] {
  switch (given.op) {
    case 'copy': {
      const store: Write = (snapshot) => storeCopy(snapshot, given);
      return given.deleted ? [store, (snapshot) => softDeleteCopy(snapshot, given)] : [store];
    }
    case 'reserve-ids':
      return [(snapshot) => reserveIds(snapshot, given.context, given.maxId)];
    case 'start-restore':
    case 'finish-restore':
      return [() => markRestore(given.op)];
  }
}

/** Takes the steps in order while there is time. One that is refused changes nothing, and does not stop the rest. */
export async function takeSteps(
  registry: Registry,
  caller: Caller,
  budget: Budget,
  { origin, steps }: z.infer<typeof stepsBody>,
): Promise<StepResults> {
  const commitOf = (write: Write, snapshot: Snapshot): Commit | undefined => {
    const commit = write(snapshot);
    return commit && { ...commit, change: { ...commit.change, origin } };
  };

  const refusals: (string | null)[] = [];
  for (const each of steps) {
    try {
      for (const write of writesOf(each)) {
        await registry.write(caller, (snapshot) => ({ answer: undefined, commit: commitOf(write, snapshot) }));
      }
      refusals.push(null);
    } catch (error) {
      if (!(error instanceof HttpError && error.status < 500)) throw error;
      refusals.push(error.message);
    }
    if (!budget.hasTime) break;
  }
  return { refusals };
}
