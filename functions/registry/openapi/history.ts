import * as z from 'zod/mini';
import { type Family, isoTime, named, noted, texts } from '../../platform/openapi.ts';
import type { Change } from '../change.ts';
import type { ContentPage, Head, LogPage, RowPage, StepResults } from '../maintenance/wire.ts';
import { content, schemaType } from './shapes.ts';

const common = {
  sequence: noted(z.int(), 'From 1, without gaps.'),
  time: isoTime,
  author: z.string(),
  keyId: z.string(),
  subject: z.string(),
  context: z.string(),
  typeName: z.optional(z.string()),
  summary: noted(texts, "In words. Details are withheld where they concern a subject outside the key's prefix."),
  origin: noted(z.optional(z.string()), 'Names the registry or backup that a migration or restore copied.'),
};
const onSchema = { ...common, version: z.int(), id: z.int(), schemaType };
const whole = (description: string): z.ZodMiniType => noted(z.optional(z.int().check(z.gte(0))), description);
const permanent = z.boolean();

const change = z.discriminatedUnion('action', [
  z.object({ action: z.literal('register'), ...onSchema, guid: z.string(), replaces: z.optional(z.array(z.int())) }),
  z.object({ action: z.literal('delete-version'), ...onSchema, permanent }),
  z.object({ action: z.literal('delete-subject'), ...common, permanent }),
  z.object({ action: z.literal('set-mode'), ...common, mode: z.string(), purged: z.optional(z.int()) }),
  z.object({ action: z.literal('delete-mode'), ...common, recursive: z.boolean() }),
  z.object({ action: z.literal('reserve-ids'), ...common, maxId: z.int() }),
  z.object({
    action: z.enum(['set-config', 'delete-config', 'delete-context', 'start-restore', 'finish-restore']),
    ...common,
  }),
]) satisfies z.ZodMiniType<Change>;

export const CHANGES: Family = {
  tag: 'Changes',
  description: "The registry's history.",
  parameters: {
    after: whole('Lists the changes after this sequence, oldest first.'),
    before: whole('Lists the changes before this sequence.'),
    limit: whole('How many to list.'),
    subject: "Lists only this subject's changes.",
  },
  operations: {
    'GET /weir/v1/changes': {
      id: 'listChanges',
      summary: 'List changes, newest first',
      description: 'While there may be more, a `Link` header has the query for them.',
      answer: z.array(named('Change', change)),
    },
  },
};

const row = {
  kind: z.enum(['versions', 'contexts', 'configs', 'modes', 'subjects', 'id', 'shape', 'guid', 'referrers']),
  key: z.string(),
};
const fields = noted(z.looseObject({}), 'As they are stored.');
const edit = z.union([
  z.object({ ...row, op: z.enum(['put', 'hint']), fields }),
  z.object({ ...row, op: z.enum(['soft-delete', 'remove']) }),
]);
const action = z.enum(
  change.def.options.flatMap(({ shape }) => [...(shape.action._zod.values ?? [])] as Change['action'][]),
);
const entry = z.object({
  sequence: z.int(),
  origin: common.origin,
  action: z.optional(action),
  edits: z.array(edit),
});
const found = z.optional(z.object({ guid: z.string(), content }));

export const MAINTENANCE: Family = {
  tag: 'Maintenance',
  description: 'What `weir backup`, `restore`, `migrate` and `verify` need beyond the protocol.',
  parameters: {
    after: whole('The last change already read.'),
    skip: whole('How many edits of the next change were already read.'),
    through: noted(z.int(), 'The last change to read.'),
    indexes: 'Includes the edits of index rows.',
    cursor: 'The `next` of the page before.',
  },
  operations: {
    'GET /weir/v1/maintenance/head': {
      id: 'getLogHead',
      summary: 'Give the last change, and those whose deletes are unfinished',
      answer: z.object({ sequence: z.int(), unfinished: z.array(z.int()) }) satisfies z.ZodMiniType<Head>,
    },
    'GET /weir/v1/maintenance/log': {
      id: 'readLog',
      summary: 'Read a page of the change log, with its edits',
      answer: z.object({
        entries: z.array(entry),
        next: z.optional(z.object({ after: z.int(), skip: z.int() })),
      }) satisfies z.ZodMiniType<LogPage>,
    },
    'GET /weir/v1/maintenance/rows': {
      id: 'readRows',
      summary: 'Read a page of the stored rows',
      answer: z.object({
        rows: z.array(z.object({ ...row, sequence: z.int(), fields })),
        next: z.optional(z.string()),
      }) satisfies z.ZodMiniType<RowPage>,
    },
    'POST /weir/v1/maintenance/contents': {
      id: 'readContents',
      summary: 'Read schemas by their digests, as many as fit',
      answer: z.object({
        contents: z.array(z.object({ digest: z.string(), found })),
      }) satisfies z.ZodMiniType<ContentPage>,
    },
    'POST /weir/v1/maintenance/steps': {
      id: 'takeSteps',
      summary: 'Take the steps of a restore or a migration',
      answer: z.object({
        refusals: noted(z.array(z.nullable(z.string())), 'For each step taken: why it was refused, or null.'),
      }) satisfies z.ZodMiniType<StepResults>,
    },
  },
};
