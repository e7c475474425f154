import * as z from 'zod/mini';
import { type Family, noted, texts } from '../../platform/openapi.ts';
import { ANSWER_TYPES } from '../http/negotiation.ts';

const flag = (description: string): z.ZodMiniType => noted(z.optional(z.boolean()), description);
const text = (description: string): z.ZodMiniType => noted(z.optional(z.string()), description);

export const PAGE = ['offset', 'limit'];
export const READ_OPTIONS = ['format', 'referenceFormat', 'findTags'];
export const SUBJECT_HINT = { subject: text('A subject or a context in which to look for the ID.') };

/** What the families of Confluent's protocol share. Its handlers read their queries for themselves, leniently. */
export const PROTOCOL = {
  mediaTypes: ANSWER_TYPES,
  parameters: {
    subject: 'A subject such as `orders-value` or `:.eu:orders-value`, percent-encoded.',
    version: 'A number from 1, or `latest`.',
    id: noted(z.int(), "The schema's ID in its context."),
    guid: "The schema's guid.",
    context: 'A context, such as `.eu`.',

    offset: noted(z.optional(z.int().check(z.gte(0))), 'How many to skip.'),
    limit: noted(z.optional(z.int()), 'How many to list, if it is above 0.'),
    subjectPrefix: text('Lists only the subjects that start so. `:*:` stands for every context.'),
    contextPrefix: text('Lists only the contexts that start so.'),
    ruleType: text('Lists only the schemas that have a rule of this type.'),
    deleted: flag('Includes what is soft-deleted.'),
    deletedOnly: flag('Lists only what is soft-deleted.'),
    deletedAsNegative: flag('Lists soft-deleted versions too, as negative numbers.'),
    latestOnly: flag("Lists only each subject's latest version."),
    aliases: flag('Lists the aliases of each subject.'),
    key: noted(z.optional(texts), 'The names of metadata properties.'),
    value: noted(z.optional(texts), 'The value that each of those must have.'),

    format: text('`resolved` for Avro; `serialized` or `ignore_extensions` for Protobuf.'),
    referenceFormat: text('`qualified` gives each referenced subject with its context.'),
    findTags: noted(z.optional(texts), 'Inline tags to look for. `*` is any.'),
    fetchMaxId: flag("Adds the context's highest ID."),
    normalize: flag('Normalizes the schema first.'),
    verbose: flag('Adds the reasons.'),

    permanent: flag('Deletes for good what is soft-deleted. It needs the role `admin`.'),
    defaultToGlobal: flag('Gives what is in force, if the scope has nothing of its own.'),
    force: flag('Enters IMPORT even if there are live versions.'),
    recursive: flag("Also removes the modes of the context's subjects."),
  },
} satisfies Partial<Family>;
