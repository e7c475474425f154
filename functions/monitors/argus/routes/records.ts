import * as z from 'zod/mini';
import { isOperator } from '../../../platform/caller.ts';
import { json, MAX_REPLY_BYTES, route, type Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { oneOf, whole } from '../../http/input.ts';
import { MAX_PAGE } from '../../limits.ts';
import type { Editor } from '../editing/editor.ts';
import { JOB_STATUSES, Journal, type JournalEntry } from '../journal.ts';

/** Argus names the server that did the work. */
const HOST_NAME = 'weir';
/** Leaves room for the escaping of an answer. */
const MOST_BYTES = MAX_REPLY_BYTES / 3;

export function recordRoutes(runtime: Runtime, editor: Editor): Route[] {
  const journal = new Journal(runtime);

  return [
    route({
      method: 'GET',
      path: '/history/job/{id}',
      access: 'reader',
      query: z.object({ limit: whole(1), status: z.optional(oneOf(JOB_STATUSES)) }),
      async handle({ caller, params, query: { limit, status: wanted } }) {
        const { id } = await editor.read(caller, params.id);
        const entries = journal.read('history', id, wanted ? undefined : Math.min(limit, MAX_PAGE));
        const found = await take(entries, limit, ({ status }) => !wanted || status === wanted);
        return json(found.map((entry) => showEvaluation(id, entry)));
      },
    }),
    route({
      method: 'GET',
      path: '/audit/entity/{id}',
      access: 'reader',
      query: z.object({ limit: z.optional(whole(1)) }),
      async handle({ caller, params, query: { limit = MAX_PAGE } }) {
        // The record of a deleted alert has no owner, and remains for operators.
        const id = isOperator(caller) && /^[1-9]\d{0,14}$/.test(params.id) ? Number(params.id) : undefined;
        const entityId = id ?? (await editor.read(caller, params.id)).id;
        const found = await take(journal.read('audit', entityId, Math.min(limit, MAX_PAGE)), limit, () => true);
        if (found.length === 0) await editor.read(caller, params.id);
        return json(found.map(({ at, message }) => ({ createdDate: at, message, hostName: HOST_NAME, entityId })));
      },
    }),
  ];
}

function showEvaluation(entityId: number, { at, message, status, tookMs = 0 }: JournalEntry): object {
  return { creationTime: at, message, hostName: HOST_NAME, entityId, jobStatus: status, executionTime: tookMs };
}

/** Stops early rather than exceed the size of an answer. */
async function take(
  entries: AsyncIterable<JournalEntry>,
  limit: number,
  isWanted: (entry: JournalEntry) => boolean,
): Promise<JournalEntry[]> {
  const taken: JournalEntry[] = [];
  let bytes = 0;
  for await (const entry of entries) {
    if (!isWanted(entry)) continue;
    bytes += Buffer.byteLength(JSON.stringify(entry));
    if (bytes > MOST_BYTES || taken.push(entry) === limit) break;
  }
  return taken;
}
