import * as z from 'zod/mini';
import { documentAs, type Family, isoTime, named, textsByName } from '../../platform/openapi.ts';
import { MAX_TAGS, tags } from '../http/silence-routes.ts';

documentAs(tags, { type: 'object', maxProperties: MAX_TAGS, additionalProperties: { type: 'string' } });

const source = { alertId: z.optional(z.int()), triggerGuid: z.optional(z.string()), tags: textsByName };

const silence = named(
  'Silence',
  z.object({
    id: z.string(),
    ...source,
    startsAt: isoTime,
    endsAt: isoTime,
    comment: z.string(),
    createdBy: z.string(),
  }),
);

const firing = z.object({
  kind: z.enum(['metric', 'kafka']),
  ...source,
  name: z.string(),
  triggerId: z.optional(z.int()),
  triggerName: z.string(),
  status: z.string(),
  series: z.string(),
  value: z.number(),
  time: isoTime,
  since: isoTime,
  silenced: z.boolean(),
});

export const SILENCES: Family = {
  tag: 'Firings and silences',
  description: 'The open problems of both kinds of alert, and what withholds their messages.',
  parameters: { id: "The silence's ID.", limit: 'How many to list.', offset: 'How many to skip.' },
  operations: {
    'GET /weir/v1/firing': {
      id: 'listFirings',
      summary: 'List the open problems, newest first',
      answer: z.array(named('Firing', firing)),
    },
    'GET /weir/v1/silences': { id: 'listSilences', summary: 'List the silences', answer: z.array(silence) },
    'POST /weir/v1/silences': {
      id: 'createSilence',
      summary: 'Silence an alert, a trigger or some tags',
      description: 'Whoever may change an alert may silence it. A silence that names none takes an operator.',
      answer: silence,
    },
    'GET /weir/v1/silences/{id}': { id: 'getSilence', summary: 'Show a silence', answer: silence },
    'DELETE /weir/v1/silences/{id}': { id: 'deleteSilence', summary: 'End a silence', answer: 'no-content' },
  },
};
