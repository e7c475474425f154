import * as z from 'zod/mini';
import { toAsciiAddress } from '../../delivery/index.ts';
import { parsed } from '../http.ts';
import { filter, label } from '../leads/input.ts';
import { frequency } from './frequency.ts';

export const MAX_SOURCE_GROUPS = 50;

const recipient = parsed(z.string(), 'must be an email address, unquoted and in ASCII before the @', (given) => {
  const address = toAsciiAddress(given.trim())?.toLowerCase();
  return address === undefined || /\p{Cc}/u.test(given) ? undefined : { recipient: given.trim(), address };
});

const choices = z.array(z.tuple([label, z.nullable(label)])).check(z.maxLength(MAX_SOURCE_GROUPS));

// Read as pairs, because zod leaves a key named __proto__ out of a record.
export const sources = parsed(
  z.unknown(),
  `must map at most ${MAX_SOURCE_GROUPS} groups, each to null, "exclude" or the name of a source`,
  (given) =>
    typeof given === 'object' && given !== null && !Array.isArray(given)
      ? choices.safeParse(Object.entries(given)).data
      : undefined,
);

export const alertInput = z.pipe(
  z.object({ filter, recipient, frequency, sources: z.nullish(sources) }),
  z.transform(({ filter, recipient, frequency, sources }) => ({
    ...recipient,
    filter,
    frequencyName: frequency,
    sources: sources ?? [],
  })),
);

export type AlertInput = z.output<typeof alertInput>;
