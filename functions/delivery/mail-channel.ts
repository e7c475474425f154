import { SendRawEmailCommand, SESClient } from '@aws-sdk/client-ses';
import MailComposer from 'nodemailer/lib/mail-composer';
import { currentSettings } from '../configs/index.ts';
import { MAIL_CONFIGURATION_SET_VARIABLE } from '../platform/resources.ts';
import { oncePerRuntime, requireVariable, type Runtime } from '../platform/runtime.ts';
import { MINUTE_MS } from '../platform/time.ts';
import { type Channel, MAX_REASON_LENGTH, type Outcome } from './channel.ts';
import type { MailContent } from './message.ts';

const RATE_PAUSE_MS = 5000;
const QUOTA_PAUSE_MS = 15 * MINUTE_MS;

// The SDK's own retries would ignore the rate, and go unrecorded.
const sesClient = oncePerRuntime((runtime) => new SESClient({ ...runtime.aws, maxAttempts: 1 }));

export async function openMailChannel(runtime: Runtime): Promise<Channel<MailContent> | undefined> {
  const { 'mail.sender': from, 'mail.rate': perSecond } = await currentSettings(runtime);
  if (from === null) return undefined;
  const ConfigurationSetName = requireVariable(runtime, MAIL_CONFIGURATION_SET_VARIABLE);

  return {
    perSecond,
    async send(to, content, turn) {
      const RawMessage = { Data: await compose(from, to, content, runtime.now()) };
      const command = new SendRawEmailCommand({ Source: from, Destinations: [to], RawMessage, ConfigurationSetName });
      await turn();
      return sesClient(runtime)
        .send(command)
        .then((): Outcome => ({ result: 'sent' }), outcomeOf);
    },
  };
}

function compose(from: string, to: string, { unsubscribeUrl, ...parts }: MailContent, now: number): Promise<Buffer> {
  const oneClick = unsubscribeUrl && {
    // Prepared, so that it is not folded: some mail services read only a header's first line.
    'List-Unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
    'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click',
  };
  const mail = new MailComposer({
    ...parts,
    from: { name: 'Weir', address: from },
    to: { name: '', address: to },
    date: new Date(now),
    headers: { 'Auto-Submitted': 'auto-generated', ...oneClick },
  });
  return mail.compile().build();
}

/** Most of SES's refusals, such as of an unverified sender, end when an operator acts, so they are retried. */
function outcomeOf(error: Error): Outcome {
  const reason = error.message.slice(0, MAX_REASON_LENGTH);
  if (error.name.startsWith('Throttling')) {
    // SES tells its two limits apart by the text alone.
    const [code, pauseMs] = /daily/i.test(reason) ? ['DailyQuota', QUOTA_PAUSE_MS] : ['SendRate', RATE_PAUSE_MS];
    return { result: 'throttled', failure: { code, reason }, pauseMs };
  }
  return {
    result: error.name === 'InvalidParameterValue' ? 'refused' : 'retry',
    failure: { code: error.name, reason },
  };
}
