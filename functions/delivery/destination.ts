import * as z from 'zod/mini';
import { currentSettings } from '../configs/index.ts';
import { addressPolicyOf, findUrlProblem } from '../platform/outbound/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { HIDDEN } from '../vault/index.ts';
import { toAsciiAddress } from './address.ts';
import type { ChannelName } from './message.ts';

export interface Destination<Name extends ChannelName = ChannelName> {
  readonly channel: Name;
  /** One mail address, Slack webhook URL, PagerDuty routing key, webhook URL or Chatter group ID. */
  readonly to: string;
}

const url = z.string().check(
  z.superRefine((text, context) => {
    const message = findUrlProblem(text, { loopback: true, private: true });
    if (message) context.addIssue({ code: 'custom', message });
  }),
);

/** The form of each channel's `to`. No message quotes the value. */
export const DESTINATION_SCHEMAS: Readonly<Record<ChannelName, z.ZodMiniType<string, string>>> = {
  mail: z.string().check(z.refine((text) => toAsciiAddress(text) !== undefined, 'must be an email address')),
  slack: url,
  pagerduty: z.string().check(z.regex(/^[!-~]{32}$/, 'must be a PagerDuty routing key of 32 characters')),
  webhook: url,
  chatter: z.string().check(z.regex(/^[\w-]{10,64}$/, 'must be a Chatter group ID of 10 to 64 letters and digits')),
};

const takesUrl = (channel: ChannelName): boolean => channel === 'slack' || channel === 'webhook';

/** Whether knowing the channel's `to` is enough to post there, so that it belongs in the vault. */
export const isSecretDestination = (channel: ChannelName): boolean => takesUrl(channel) || channel === 'pagerduty';

/** Continues a sentence that starts with the field's name. Beyond the form, it applies the `outbound.*` settings. */
export async function findDestinationProblem(
  runtime: Runtime,
  { channel, to }: Destination,
): Promise<string | undefined> {
  if (takesUrl(channel)) return findUrlProblem(to, addressPolicyOf(await currentSettings(runtime)));
  return DESTINATION_SCHEMAS[channel].safeParse(to).error?.issues[0]?.message;
}

/** For people to read, such as `https://hooks.slack.com/[hidden]`. A field that can be sent back takes `HIDDEN`. */
export function showDestination({ channel, to }: Destination): string {
  if (takesUrl(channel) && URL.canParse(to)) return `${new URL(to).origin}/${HIDDEN}`;
  return isSecretDestination(channel) ? HIDDEN : to;
}
