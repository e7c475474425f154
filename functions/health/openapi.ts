import * as z from 'zod/mini';
import { type Family, texts } from '../platform/openapi.ts';

const status = z.enum(['ok', 'degraded']);
const check = z.object({ name: z.string(), status, problems: texts });

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Health',
    description: 'Whether Weir is alive, and what needs attention.',
    operations: {
      'GET /weir/v1/health/live': {
        id: 'getLiveness',
        summary: 'Say that Weir answers',
        answer: z.object({ status: z.literal('ok') }),
      },
      'GET /weir/v1/health': {
        id: 'getHealth',
        summary: 'List what needs attention',
        answer: z.object({ status, version: z.string(), checks: z.array(check) }),
      },
    },
  },
];
