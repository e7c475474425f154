import * as z from 'zod/mini';
import type { Access } from '../../platform/http/index.ts';
import { type Family, named, noted, type Operations, texts } from '../../platform/openapi.ts';
import { LEVELS, MODES } from '../model/config.ts';
import { PAGE, PROTOCOL } from './protocol.ts';
import { config } from './shapes.ts';

const configInForce = named(
  'Config',
  z.extend(z.omit(config, { compatibility: true }), { compatibilityLevel: z.enum(LEVELS) }),
);

function scopeOperations(suffix: string, scope: string, whose: string, access?: Access): Operations {
  const inherited = { reads: ['defaultToGlobal'] };
  return {
    [`GET /config${suffix}`]: {
      id: `get${scope}Compatibility`,
      summary: `Show ${whose} config`,
      ...inherited,
      answer: configInForce,
    },
    [`PUT /config${suffix}`]: {
      id: `set${scope}Compatibility`,
      summary: `Change ${whose} config`,
      description: 'A field that is left out stays as it is, and null removes one.',
      access,
      answer: named('ConfigRecord', config),
    },
    [`DELETE /config${suffix}`]: {
      id: `delete${scope}Compatibility`,
      summary: `Remove ${whose} config, and show what it was`,
      access,
      answer: configInForce,
    },
    [`GET /mode${suffix}`]: {
      id: `get${scope}Mode`,
      summary: `Show ${whose} mode`,
      ...inherited,
      answer: z.object({ mode: z.enum(MODES) }),
    },
    [`PUT /mode${suffix}`]: {
      id: `set${scope}Mode`,
      summary: `Set ${whose} mode`,
      description: `The modes are ${MODES.join(', ')}.`,
      reads: ['force'],
      access,
      answer: z.object({ mode: noted(z.nullable(z.string()), 'As it was given.') }),
    },
    [`DELETE /mode${suffix}`]: {
      id: `delete${scope}Mode`,
      summary: `Remove ${whose} mode, and show what it was`,
      reads: ['recursive'],
      access,
      answer: z.object({ mode: z.optional(z.enum(MODES)) }),
    },
  };
}

export const SCOPES: Family = {
  ...PROTOCOL,
  tag: 'Configs and modes',
  description:
    'What governs a subject or a context. A context is named as the subject `:.eu:`, and changing it needs the role `admin`.',
  operations: {
    ...scopeOperations('', 'Default', "the default context's", 'operator'),
    ...scopeOperations('/{subject}', 'Subject', "a subject's"),
    'GET /contexts': { id: 'listContexts', summary: 'List contexts', reads: ['contextPrefix', ...PAGE], answer: texts },
    'DELETE /contexts/{context}': { id: 'deleteContext', summary: 'Delete an empty context', answer: 'no-content' },
  },
};
