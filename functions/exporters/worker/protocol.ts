/** Reading the destination's replies, and wording those that are not a success. */

import * as z from 'zod/mini';
import { isRetryableStatus, type OutboundReply, retryAfterMs } from '../../platform/outbound/index.ts';
import { Outage, Refusal } from './failures.ts';

const MAX_QUOTED_LENGTH = 500;
const CHECK_URL = 'Check that schema.registry.url is the URL of a schema registry.';

const registryError = z.object({ error_code: z.number(), message: z.optional(z.string()) });

/** `doing` completes "Could not …". */
export function readAnswer<Answer>(reply: OutboundReply, shape: z.ZodMiniType<Answer>, doing: string): Answer {
  const { status } = reply;
  const body = parseJson(reply.body);
  if (status >= 200 && status < 300) {
    const answer = shape.safeParse(body);
    if (answer.success) return answer.data;
    throw new Refusal(`Could not ${doing}: the destination's answer is not a registry's. ${CHECK_URL}`);
  }

  const { error_code: code = status, message } = registryError.safeParse(body).data ?? {};
  const reason = message ? ` (${code}: ${message.slice(0, MAX_QUOTED_LENGTH)})` : '';
  const failure = `Could not ${doing}: the destination answered ${status}${reason}.`;
  if (isRetryableStatus(status)) throw new Outage(failure, retryAfterMs(reply, Date.now()));
  throw new Refusal(`${failure} ${adviceFor(status, code)}`, code);
}

function adviceFor(status: number, code: number): string {
  if (status === 401) return "Correct the credentials in the exporter's config.";
  if (status === 403) return 'Give the exporter credentials that may set modes, register and delete there.';
  if (code === 404 || code === 405) return CHECK_URL;
  if (code === 42_206) return 'Delete what refers to it at the destination.';
  if (code === 42_205) {
    return (
      'If the ID or version is taken there, delete its holder for good or export to another context. ' +
      'Otherwise, see that the destination allows IMPORT mode.'
    );
  }
  return 'Mend that at the destination, or leave the subject out of the exporter.';
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
