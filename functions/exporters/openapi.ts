import * as z from 'zod/mini';
import { epochMs, type Family, named, noted, texts, textsByName } from '../platform/openapi.ts';
import { MEDIA_TYPES } from '../registry/openapi.ts';
import { CONTEXT_TYPES, type Definition } from './exporter.ts';

const config = named('ExporterConfig', z.clone(textsByName));
const definition = z.object({
  subjects: noted(texts, 'Subjects and contexts, or one pattern that ends in `*`.'),
  contextType: z.enum(CONTEXT_TYPES),
  context: z.optional(z.string()),
  subjectRenameFormat: z.optional(z.string()),
}) satisfies z.ZodMiniType<Definition>;

const name = z.string();
const done = z.object({ name });
const status = z.object({
  name,
  state: z.enum(['STARTING', 'RUNNING', 'PAUSED']),
  offset: noted(z.int(), 'The last change dealt with.'),
  ts: epochMs,
  trace: noted(z.string(), 'Why it is retrying, or why it paused itself. Otherwise empty.'),
});

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Exporters',
    description: 'Schema Linking. A key with a subject prefix sees only the exporters that are confined to it.',
    mediaTypes: MEDIA_TYPES,
    parameters: { name: "The exporter's name.", force: '`true` pauses an exporter that is still starting.' },
    operations: {
      'GET /exporters': { id: 'listExporters', summary: "List the exporters' names", answer: texts },
      'POST /exporters': {
        id: 'createExporter',
        summary: 'Make an exporter, and start it',
        body: z.extend(z.partial(definition), { name, config }),
        answer: done,
      },
      'GET /exporters/{name}': {
        id: 'getExporter',
        summary: 'Show an exporter',
        answer: named('Exporter', z.extend(definition, { name, config })),
      },
      'PUT /exporters/{name}': {
        id: 'updateExporter',
        summary: 'Change a paused exporter',
        body: z.partial(z.extend(definition, { config })),
        answer: done,
      },
      'DELETE /exporters/{name}': { id: 'deleteExporter', summary: 'Delete a paused exporter', answer: 'no-content' },
      'GET /exporters/{name}/status': { id: 'getExporterStatus', summary: 'Show its progress', answer: status },
      'GET /exporters/{name}/config': {
        id: 'getExporterConfig',
        summary: 'Show its config, with credentials hidden',
        answer: config,
      },
      'PUT /exporters/{name}/config': {
        id: 'updateExporterConfig',
        summary: "Change a paused exporter's config",
        body: config,
        answer: done,
      },
      'PUT /exporters/{name}/pause': { id: 'pauseExporter', summary: 'Pause an exporter', answer: done },
      'PUT /exporters/{name}/resume': { id: 'resumeExporter', summary: 'Resume an exporter', answer: done },
      'PUT /exporters/{name}/reset': {
        id: 'resetExporter',
        summary: 'Have a paused exporter start over',
        answer: done,
      },
    },
  },
];
