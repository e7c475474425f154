import * as z from 'zod/mini';
import { type Family, noted } from '../platform/openapi.ts';
import type { RotationProgress } from './rotation.ts';

const progress = z.object({
  keyId: z.string(),
  oldKeyId: z.nullable(z.string()),
  current: noted(z.int(), 'How many values the current secret opens.'),
  remaining: noted(z.int(), 'How many only the old secret opens.'),
  unreadable: noted(z.int(), 'How many neither opens.'),
}) satisfies z.ZodMiniType<RotationProgress>;

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Encryption',
    description: 'The encryption of stored credentials.',
    operations: {
      'GET /weir/v1/encryption': {
        id: 'getEncryption',
        summary: 'Show how far a rotation of the encoder secret has come',
        answer: progress,
      },
    },
  },
];
