import * as z from 'zod/mini';
import { type Family, named, texts } from '../../platform/openapi.ts';
import { PAGE, PROTOCOL, READ_OPTIONS } from './protocol.ts';
import { version } from './shapes.ts';

const numbers = z.array(z.int());
const registration = named('Registration', z.omit(version, { subject: true, ts: true, deleted: true }));
const verdict = {
  reads: ['normalize', 'verbose'],
  answer: named('Verdict', z.object({ is_compatible: z.boolean(), messages: z.optional(texts) })),
};

export const SUBJECTS: Family = {
  ...PROTOCOL,
  tag: 'Subjects',
  description:
    "Subjects and their versions, by Confluent's protocol. Every route of that protocol is also served below `/contexts/{context}`.",
  operations: {
    'GET /subjects': {
      id: 'listSubjects',
      summary: 'List subjects',
      reads: ['subjectPrefix', 'deleted', 'deletedOnly', ...PAGE],
      answer: texts,
    },
    'POST /subjects/{subject}': {
      id: 'lookUpSchema',
      summary: 'Find the version that has a schema',
      reads: ['normalize', 'deleted', 'format'],
      answer: version,
    },
    'DELETE /subjects/{subject}': {
      id: 'deleteSubject',
      summary: 'Delete a subject, and list the versions that went',
      reads: ['permanent'],
      answer: numbers,
    },
    'GET /subjects/{subject}/metadata': {
      id: 'findVersionByMetadata',
      summary: 'Find the latest version that has some metadata',
      reads: ['key', 'value', 'deleted', 'format'],
      answer: version,
    },
    'GET /subjects/{subject}/versions': {
      id: 'listVersions',
      summary: "List a subject's versions",
      reads: ['deleted', 'deletedOnly', 'deletedAsNegative', ...PAGE],
      answer: numbers,
    },
    'POST /subjects/{subject}/versions': {
      id: 'registerSchema',
      summary: 'Register a schema',
      description: 'A schema that the subject already has gives its version. An incompatible one is refused with 409.',
      reads: ['normalize', 'format'],
      answer: registration,
    },
    'GET /subjects/{subject}/versions/{version}': {
      id: 'getVersion',
      summary: 'Get a version',
      reads: ['deleted', ...READ_OPTIONS],
      answer: version,
    },
    'DELETE /subjects/{subject}/versions/{version}': {
      id: 'deleteVersion',
      summary: 'Delete a version, and give its number',
      reads: ['permanent'],
      answer: z.int(),
    },
    'GET /subjects/{subject}/versions/{version}/schema': {
      id: 'getVersionText',
      summary: "Get a version's schema as bare text",
      reads: ['deleted', 'format'],
      answer: 'verbatim',
    },
    'GET /subjects/{subject}/versions/{version}/referencedby': {
      id: 'listReferrers',
      summary: 'List the IDs of the schemas that refer to a version',
      reads: ['deleted', ...PAGE],
      answer: numbers,
    },
    'POST /subjects/{subject}/versions/{version}/tags': {
      id: 'tagVersion',
      summary: 'Register a version again with other tags, metadata or rules',
      reads: ['format'],
      answer: registration,
    },
    'POST /compatibility/subjects/{subject}/versions': {
      id: 'testCompatibility',
      summary: 'Test a schema as a registration would',
      ...verdict,
    },
    'POST /compatibility/subjects/{subject}/versions/{version}': {
      id: 'testCompatibilityWithVersion',
      summary: 'Test a schema against one version',
      ...verdict,
    },
  },
};
