import { SendRawEmailCommand, SESClient } from '@aws-sdk/client-ses';
import MailComposer from 'nodemailer/lib/mail-composer';
import { MAIL_CONFIGURATION_SET_VARIABLE } from '../../platform/resources.ts';
import { requireVariable, type Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { MailContent } from '../message.ts';
import { MAX_REASON_LENGTH, type Outcome } from '../sending/attempt.ts';

const RATE_PAUSE_MS = 5000;
const QUOTA_PAUSE_MS = 15 * MINUTE_MS;

/**
 * SES, for the length of one invocation. A connection that was kept while Lambda had the process frozen may be dead.
 * Its failure looks the same as a lost reply, so trying again at once could send a mail twice.
 */
export class MailChannel {
  readonly #runtime: Runtime;
  #client: SESClient | undefined;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  /** Makes one attempt. It awaits `turn` just before it calls SES. */
  async send(from: string, to: string, content: MailContent, turn: () => Promise<void>): Promise<Outcome> {
    const ConfigurationSetName = requireVariable(this.#runtime, MAIL_CONFIGURATION_SET_VARIABLE);
    const RawMessage = { Data: await compose(from, to, content, this.#runtime.now()) };
    const command = new SendRawEmailCommand({ Source: from, Destinations: [to], RawMessage, ConfigurationSetName });
    // The SDK's own retries would ignore the rate, and go unrecorded.
    this.#client ??= new SESClient({ ...this.#runtime.aws, maxAttempts: 1 });
    await turn();
    return this.#client.send(command).then((): Outcome => ({ result: 'sent' }), outcomeOf);
  }

  close(): void {
    this.#client?.destroy();
    this.#client = undefined;
  }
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
