import * as z from 'zod/mini';
import { DAY_MS, isoDay } from '../../platform/time.ts';
import { parsed } from '../http.ts';
import { KeywordError, parseKeywords } from './keywords.ts';
import { MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH, OWN_ID_PREFIX } from './lead.ts';

export const MAX_LEADS_PER_REQUEST = 10_000;
const MAX_LABEL_LENGTH = 256;
const MAX_LINK_LENGTH = 2000;

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;

/** Takes ISO 8601, in UTC unless it says otherwise, or an HTTP date. `Date.parse` alone takes nearly anything. */
function parseTime(text: string): number | undefined {
  const [, day, clock = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const offset = zone.length === 3 ? `${zone}:00` : zone.toUpperCase();
  const time = Date.parse(day === undefined ? text : `${day}T${clock}${offset}`);
  if (Number.isNaN(time)) return undefined;
  // The name of the weekday adds nothing, so it is not held against the date.
  const isExact = day === undefined ? new Date(time).toUTCString().slice(3) === text.slice(3) : isRealDay(day);
  return isExact ? time : undefined;
}

function isRealDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text)) && isoDay(Date.parse(text)) === text;
}

/** A UTC day, as the times at which it starts and at which the next one does. */
export const day = parsed(z.string(), 'must be a day, as YYYY-MM-DD', (text) =>
  isRealDay(text) ? { start: Date.parse(text), end: Date.parse(text) + DAY_MS } : undefined,
);

/** An ID, or the name of a group or a source. */
export const label = z
  .string()
  .check(z.minLength(1), z.maxLength(MAX_LABEL_LENGTH), z.regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be printable text'));

export const filter = z.string().check((payload) => {
  try {
    parseKeywords(payload.value);
  } catch (error) {
    if (!(error instanceof KeywordError)) throw error;
    payload.issues.push({ code: 'custom', message: error.message, input: payload.value });
  }
});

const text = (longest: number): z.ZodMiniString<string> => z.string().check(z.maxLength(longest));

const id = z
  .union([label, z.int()], `must be a whole number, or printable text of 1 to ${MAX_LABEL_LENGTH} characters`)
  .check(
    z.refine((id) => !`${id}`.startsWith(OWN_ID_PREFIX), `must not start with ${OWN_ID_PREFIX}, as Weir's own do`),
  );

const link = text(MAX_LINK_LENGTH).check(
  z.refine(
    (url) => url === '' || (/^https?:\/\/\P{Cc}+$/iu.test(url) && URL.canParse(url)),
    'must be an http or https URL',
  ),
);

export const newLead = z.object({
  id: z.nullish(id),
  name: text(MAX_NAME_LENGTH).check(z.regex(/\S/, 'must not be empty')),
  description: z.nullish(text(MAX_DESCRIPTION_LENGTH)),
  topic: z.nullish(text(MAX_NAME_LENGTH)),
  link: z.nullish(link),
  source_group: z.nullish(label),
  source: z.nullish(label),
  published_dt: z.nullish(parsed(text(40), 'must be an ISO 8601 time or an HTTP date', parseTime)),
});
