import { MAIL_CONFIGURATION_SET } from '../addresses.ts';
import type { Mailbox } from '../data/mailbox.ts';
import { type AwsCall, awsError, type AwsReply } from './call.ts';
import type { EventBridge } from './eventbridge.ts';

const MAX_MESSAGE_BYTES = 10 * 1024 * 1024;
const MAX_RECIPIENTS = 50;
/** SMTP's limit, without the line's end. */
const MAX_LINE_LENGTH = 998;
const ASCII_ADDRESS = /^[\x21-\x7e]+@[a-z\d.-]+$/i;
const SIMULATED_ADDRESS = /^(bounce|complaint)(\+[^@]*)?@simulator\.amazonses\.com$/i;

/** SES, delivering to the mailbox. Its simulator's addresses bounce and complain as they do in AWS. */
export function sendRawEmail(call: AwsCall, mailbox: Mailbox, events: EventBridge): AwsReply {
  const fields = Object.entries(call.input);
  const recipients = fields.filter(([name]) => name.startsWith('Destinations.')).map(([, value]) => String(value));
  const message = Buffer.from(String(call.input['RawMessage.Data']), 'base64');
  const problem = findProblem(recipients, message);
  if (problem) return awsError(call, 'InvalidParameterValue', problem);

  const messageId = mailbox.add(message);
  const mail = { messageId, destination: recipients, tags: { 'ses:configuration-set': [MAIL_CONFIGURATION_SET] } };
  for (const emailAddress of recipients) {
    const simulated = SIMULATED_ADDRESS.exec(emailAddress)?.[1]?.toLowerCase();
    if (simulated === 'bounce') {
      const bounce = { bounceType: 'Permanent', bounceSubType: 'General', bouncedRecipients: [{ emailAddress }] };
      events.reportMailFeedback('Email Bounced', { eventType: 'Bounce', mail, bounce });
    } else if (simulated === 'complaint') {
      const complaint = { complaintFeedbackType: 'abuse', complainedRecipients: [{ emailAddress }] };
      events.reportMailFeedback('Email Complaint Received', { eventType: 'Complaint', mail, complaint });
    }
  }
  const result = `<SendRawEmailResult><MessageId>${messageId}</MessageId></SendRawEmailResult>`;
  return { status: 200, body: `<SendRawEmailResponse>${result}</SendRawEmailResponse>` };
}

function findProblem(recipients: readonly string[], message: Buffer): string | undefined {
  if (message.length > MAX_MESSAGE_BYTES) return 'The message exceeds 10 MB';
  if (recipients.length > MAX_RECIPIENTS) return 'Recipient count exceeds 50';
  if (!recipients.every((address) => ASCII_ADDRESS.test(address))) return 'Illegal address';
  const lines = message.toString('latin1').split(/\r?\n/);
  return lines.some(({ length }) => length > MAX_LINE_LENGTH) ? 'A line exceeds 1,000 characters' : undefined;
}
