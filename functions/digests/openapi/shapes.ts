import * as z from 'zod/mini';
import { named } from '../../platform/openapi.ts';

export const ok = z.object({ status: z.literal('ok') });
export const refusal = named('DigestRefusal', z.object({ status: z.literal('error'), reason: z.string() }));
export const leadId = z.union([z.string(), z.int()]);
export const pageNumber = z.optional(z.int().check(z.gte(1)));
