import * as z from 'zod/mini';
import { type Family, isoTime, named, noted } from '../platform/openapi.ts';
import type { ChangeView } from './changes/http.ts';

const source = z.enum(['DYNAMIC', 'STATIC', 'DEFAULT']);
const layer = z.object({
  source,
  value: z.string(),
  changedAt: z.optional(isoTime),
  changedBy: z.optional(z.string()),
});

const setting = named(
  'Setting',
  z.object({
    name: z.string(),
    value: noted(z.string(), '`[hidden]` for a secret.'),
    source,
    description: z.string(),
    expects: z.string(),
    layers: noted(z.array(layer), 'Every value that it has, the one in force first.'),
  }),
);

const override = z.nullable(z.string());
const change = named(
  'ConfigChange',
  z.object({
    id: z.int(),
    time: isoTime,
    author: z.string(),
    entityType: z.enum(['settings', 'brokers', 'topics']),
    entityName: z.nullable(z.string()),
    reverts: noted(z.nullable(z.int()), 'The change that this one undid.'),
    edits: z.array(z.object({ name: z.string(), before: override, after: override })),
  }) satisfies z.ZodMiniType<ChangeView>,
);

/** What the history routes of the settings and of clusters have in common. */
export const HISTORY = {
  answer: z.array(change),
  parameters: {
    id: noted(z.int(), "The change's ID."),
    limit: noted(z.optional(z.int()), 'How many changes to list.'),
    before: noted(z.optional(z.int()), 'Lists only changes with a lower ID.'),
    force: 'Reverts even what has been changed again since.',
  },
};

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Settings',
    description: "Weir's own settings, which change without a deployment.",
    parameters: { name: "The setting's name.", ...HISTORY.parameters },
    operations: {
      'GET /weir/v1/settings': { id: 'listSettings', summary: 'List the settings', answer: z.array(setting) },
      'GET /weir/v1/settings/{name}': { id: 'getSetting', summary: 'Show a setting', answer: setting },
      'PUT /weir/v1/settings/{name}': { id: 'setSetting', summary: 'Override a setting', answer: setting },
      'DELETE /weir/v1/settings/{name}': { id: 'resetSetting', summary: 'Remove an override', answer: setting },
      'GET /weir/v1/settings/history': {
        id: 'listSettingChanges',
        summary: 'List the changes to settings, newest first',
        answer: HISTORY.answer,
      },
      'POST /weir/v1/settings/history/{id}/revert': {
        id: 'revertSettingChange',
        summary: 'Undo a change to a setting',
        answer: 'no-content',
      },
    },
  },
];
