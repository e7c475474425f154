import * as z from 'zod/mini';
import { documentAs, type Family, isoTime, named, noted, texts } from '../../platform/openapi.ts';
import { FREQUENCIES, frequency } from '../alerts/frequency.ts';
import { alertInput, MAX_SOURCE_GROUPS, sources } from '../alerts/input.ts';
import { leadId, ok, refusal } from './shapes.ts';

named('DigestAlertRequest', alertInput);
documentAs(frequency, { enum: [...FREQUENCIES, ...FREQUENCIES.keys()] });
documentAs(sources, {
  type: 'object',
  description: 'For each group of leads: null for all of it, `exclude`, or one source.',
  maxProperties: MAX_SOURCE_GROUPS,
  additionalProperties: { anyOf: [{ type: 'string' }, { type: 'null' }] },
});

const definition = z.object({
  id: z.string(),
  user_id: noted(z.string(), 'The owner.'),
  filter: z.string(),
  recipient: z.string(),
  frequency: noted(z.literal([...FREQUENCIES.keys()]), `In order: ${FREQUENCIES.join(', ')}.`),
  sources: z.record(z.string(), z.nullable(z.string())),
  subject_prefix: noted(z.optional(z.string()), 'That of the key that saved it.'),
});
const alert = named('DigestAlert', z.extend(definition, { confirmed: z.boolean() }));

const send = z.object({
  id: z.string(),
  alert_id: z.string(),
  send_date: isoTime,
  db_link: z.string(),
  alert: definition,
  lead_ids: z.array(leadId),
});

const notes = z.optional(texts);
const next = noted(z.optional(z.string()), 'The `after` of the next page.');
const resend = { summary: 'Mail the confirmation again', answer: ok };

export const ALERTS: Family = {
  tag: 'Digests',
  description: 'Alerts that mail a digest of matching leads. Only their owner sees them.',
  refusal,
  parameters: {
    id: "The alert's ID.",
    after: 'The `next` of the page before.',
    frequency: noted(z.optional(z.enum(FREQUENCIES)), 'Runs only the alerts of this frequency.'),
  },
  operations: {
    'POST /alert/create': {
      id: 'createDigestAlert',
      summary: 'Save an alert, and ask its recipient to confirm',
      description: '`status` is absent when an earlier confirmation is still pending.',
      answer: z.extend(z.partial(ok), { id: z.string(), notes }),
    },
    'GET /alert/list': {
      id: 'listDigestAlerts',
      summary: "List the owner's alerts",
      answer: z.object({ alerts: z.array(alert), next }),
    },
    'GET /alert/{id}': { id: 'getDigestAlert', summary: 'Show an alert', answer: alert },
    'PUT /alert/{id}': { id: 'replaceDigestAlert', summary: 'Replace an alert', answer: z.extend(ok, { notes }) },
    'DELETE /alert/{id}': { id: 'deleteDigestAlert', summary: 'Delete an alert', answer: ok },
    'POST /alert/{id}/resend-confirmation': { id: 'resendConfirmation', ...resend },
    'GET /alert/{id}/resend-confirmation': { id: 'resendConfirmationByGet', ...resend },
    'GET /alert/{id}/sends': {
      id: 'listSends',
      summary: "List an alert's digests, also once it is deleted",
      answer: z.object({ sends: z.array(named('Send', send)), next }),
    },
    'POST /alert/trigger': {
      id: 'runDigests',
      summary: 'Send the digests now',
      description: 'An address in `alert.trigger.allowlist` needs no key. Every other refused caller gets 401.',
      reads: ['frequency'],
      access: 'operator',
      answer: ok,
    },
  },
};
