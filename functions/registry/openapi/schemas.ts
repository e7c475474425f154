import * as z from 'zod/mini';
import { type Family, texts, textsByName } from '../../platform/openapi.ts';
import { PAGE, PROTOCOL, READ_OPTIONS, SUBJECT_HINT } from './protocol.ts';
import { schemaType, version } from './shapes.ts';

const holders = { parameters: SUBJECT_HINT, reads: ['subject', 'deleted', ...PAGE] };

export const SCHEMAS: Family = {
  ...PROTOCOL,
  tag: 'Schemas',
  description: "Schemas by ID and by guid. Those held only outside the key's prefix are not found.",
  operations: {
    'GET /schemas': {
      id: 'listSchemas',
      summary: 'List versions with their schemas',
      reads: ['subjectPrefix', 'aliases', 'deleted', 'latestOnly', 'ruleType', ...PAGE],
      answer: z.array(z.extend(version, { aliases: z.optional(texts) })),
    },
    'GET /schemas/types': { id: 'listSchemaTypes', summary: 'List the formats', answer: z.array(schemaType) },
    'GET /schemas/ids/{id}': {
      id: 'getSchema',
      summary: 'Get a schema by its ID',
      parameters: SUBJECT_HINT,
      reads: ['subject', 'fetchMaxId', ...READ_OPTIONS],
      answer: z.extend(z.omit(version, { id: true }), { maxId: z.optional(z.int()) }),
    },
    'GET /schemas/ids/{id}/schema': {
      id: 'getSchemaText',
      summary: 'Get a schema as bare text',
      parameters: SUBJECT_HINT,
      reads: ['subject', 'format'],
      answer: 'verbatim',
    },
    'GET /schemas/ids/{id}/subjects': {
      id: 'listSubjectsOfSchema',
      summary: 'List the subjects that hold an ID',
      ...holders,
      answer: texts,
    },
    'GET /schemas/ids/{id}/versions': {
      id: 'listVersionsOfSchema',
      summary: 'List the versions that hold an ID',
      ...holders,
      answer: z.array(z.pick(version, { subject: true, version: true })),
    },
    'GET /schemas/guids/{guid}': {
      id: 'getSchemaByGuid',
      summary: 'Get a schema by its guid',
      reads: ['format'],
      answer: z.omit(version, { id: true, subject: true, version: true }),
    },
    'GET /schemas/guids/{guid}/ids': {
      id: 'listIdsOfGuid',
      summary: 'List the ID that a guid has in each context',
      answer: z.array(z.object({ context: z.string(), id: z.int() })),
    },
  },
};

const association = {
  description: 'Weir has none. Told so, serializers name the subject after the topic.',
  answer: z.array(z.object({})).check(z.maxLength(0)),
};

export const SERVER: Family = {
  ...PROTOCOL,
  tag: 'Server',
  description: "What Confluent's clients ask about the server.",
  parameters: {
    subject: PROTOCOL.parameters.subject,
    id: "The resource's ID.",
    namespace: "The resource's namespace.",
    name: "The resource's name.",
  },
  operations: {
    'GET /': { id: 'getRoot', summary: 'Answer with an empty object', answer: z.object({}) },
    'POST /': { id: 'postRoot', summary: 'Answer with an empty object', answer: z.object({}) },
    'GET /v1/metadata/id': {
      id: 'getServerId',
      summary: 'Name this deployment',
      answer: z.object({ scope: z.object({ path: texts, clusters: textsByName }) }),
    },
    'GET /v1/metadata/version': {
      id: 'getServerVersion',
      summary: "Give Weir's version",
      answer: z.object({ version: z.string(), commitId: z.string() }),
    },
    'GET /v1/metadata/deployment': {
      id: 'getServerDeployment',
      summary: "List the deployment's attributes",
      answer: z.object({ attributes: texts }),
    },
    'GET /associations/subjects/{subject}': {
      id: 'listAssociationsBySubject',
      summary: "List a subject's associations",
      ...association,
    },
    'GET /associations/resources/{id}': {
      id: 'listAssociationsByResourceId',
      summary: "List a resource's associations, by its ID",
      ...association,
    },
    'GET /associations/resources/{namespace}/{name}': {
      id: 'listAssociationsByResourceName',
      summary: "List a resource's associations, by its name",
      ...association,
    },
  },
};
