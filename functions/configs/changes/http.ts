/** What the history routes of the settings and of clusters have in common. */
import * as z from 'zod/mini';
import { HttpError, json, quote, type Reply } from '../../platform/http/index.ts';
import { isoTime } from '../../platform/time.ts';
import type { ConfigChange } from './change.ts';
import type { History, HistoryScope } from './history.ts';

const DEFAULT_PAGE = 50;
const LONGEST_PAGE = 1000;
const ID = /^[1-9]\d{0,14}$/;

const count = z.pipe(z.string().check(z.regex(ID, 'must be a whole number above 0')), z.transform(Number));

export const HISTORY_PAGE = {
  limit: z.optional(count.check(z.refine((limit) => limit <= LONGEST_PAGE, `must be at most ${LONGEST_PAGE}`))),
  before: z.optional(count),
};

const DRY_RUN = /^(only[-_]?)?(va?lid(ate|ation)?|dry([-_]?run)?|preview|simulat(e|ion)|check|test)([-_]?only)?$/i;
const NO = /^(false|no|0|null)$/i;

const asksForDryRun = (name: string, value: unknown): boolean =>
  DRY_RUN.test(name) && !NO.test(typeof value === 'string' ? value : JSON.stringify(value));

/** Ignores unknown fields, but for one that seems to ask for a dry run, which would then make a real change. */
export function changeRequest<Shape extends z.core.$ZodShape>(shape: Shape): z.ZodMiniObject<Shape, z.core.$loose> {
  return z.looseObject(shape).check(({ value, issues }) => {
    const keys = Object.keys(value).filter((name) => !Object.hasOwn(shape, name) && asksForDryRun(name, value[name]));
    if (keys.length > 0) issues.push({ code: 'unrecognized_keys', keys, input: value });
  });
}

export const FORCE = {
  force: z.pipe(
    z.optional(z.enum(['true', 'false'])),
    z.transform((text) => text === 'true'),
  ),
};

export const forceQuery = changeRequest(FORCE);

/** A value as a caller gives it. A number beyond 2^53 has lost digits by the time it is parsed. */
export const valueAsText = z.pipe(
  z
    .union([z.string(), z.number(), z.boolean()], 'must be a string, a number or a boolean')
    .check(
      z.refine(
        (value) => typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER,
        'is too large for a JSON number. Send it as a string',
      ),
    ),
  z.transform(String),
);

export interface ChangeView {
  readonly id: number;
  readonly time: string;
  readonly author: string;
  readonly entityType: string;
  readonly entityName: string | null;
  readonly reverts: number | null;
  readonly edits: readonly { readonly name: string; readonly before: string | null; readonly after: string | null }[];
}

function viewOf({ id, time, author, target, reverts, edits }: ConfigChange): ChangeView {
  return {
    id,
    time: isoTime(time),
    author,
    entityType: target.entityType,
    entityName: target.entityName ?? null,
    reverts: reverts ?? null,
    edits: edits.map(({ name, before, after }) => ({
      name,
      before: before?.value ?? null,
      after: after?.value ?? null,
    })),
  };
}

export async function showHistory(
  history: History,
  scope: HistoryScope,
  { limit = DEFAULT_PAGE, before }: { readonly limit?: number; readonly before?: number },
): Promise<Reply> {
  const views: ChangeView[] = [];
  for await (const change of history.of(scope, before)) if (views.push(viewOf(change)) === limit) break;
  return json(views);
}

/** With no cluster, a change to the settings. */
export async function requireChange(history: History, id: string, cluster?: string): Promise<ConfigChange> {
  const change = ID.test(id) ? await history.find(Number(id)) : undefined;
  if (!change || change.target.cluster !== cluster) throw new HttpError(404, `There is no change ${quote(id)} here.`);
  return change;
}
