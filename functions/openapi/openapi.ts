import * as z from 'zod/mini';
import type { Family } from '../platform/openapi.ts';

export const FAMILIES: readonly Family[] = [
  {
    tag: 'OpenAPI',
    description: 'This document.',
    operations: {
      'GET /weir/v1/openapi.json': {
        id: 'getOpenApiDocument',
        summary: 'Describe every route',
        answer: z.looseObject({ openapi: z.string() }),
      },
    },
  },
];
