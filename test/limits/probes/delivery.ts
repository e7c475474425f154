import { marshall } from '@aws-sdk/util-dynamodb';
import { outcomeOf, type Posting } from '../../../functions/delivery/channels/http-channel.ts';
import { pagerDutyChannel } from '../../../functions/delivery/channels/pagerduty.ts';
import { chatterPayload, pagerDutyPayload, slackPayload } from '../../../functions/delivery/channels/payloads.ts';
import { slackChannel } from '../../../functions/delivery/channels/slack.ts';
import { suppressionKey } from '../../../functions/delivery/outbox/layout.ts';
import { newMessage } from '../../../functions/delivery/outbox/new-message.ts';
import { afterAttempt } from '../../../functions/delivery/sending/retry.ts';
import { tableNameOf } from '../../../local/addresses.ts';
import { delivery, hook, notice, notify } from '../../delivery/support.ts';
import { webhookReceiver } from '../../support/receivers.ts';
import type { TestWeir } from '../../support/weir.ts';
import { addresses, names, noise, type Probes, text } from '../probe.ts';
import { burstToPagerDuty, burstToSlack, callsAtOnce, callsInAMinute, mailsInASecond } from './rates.ts';

const ENVELOPE = { id: 'a', kind: 'test', channel: 'webhook', target: 'example.com' } as const;
const DOWN = { result: 'retry', failure: { code: 'Down', reason: '' } } as const;

const holds = (payload: object, part: string) => JSON.stringify(payload).includes(part);
const page = (fields: object) =>
  pagerDutyPayload({ ...notice('Lag'), action: 'trigger', dedupKey: 'lag', ...fields }, 0);

function keepsLinks(urls: string[]) {
  const payload = page({ links: urls.map((url) => ({ label: 'Open', url })) });
  return urls.every((url) => holds(payload, `"${url}"`));
}

async function takesReply(bytes: number, weir: TestWeir) {
  const receiver = await webhookReceiver();
  receiver.fail(() => ({ status: 200, body: text(bytes) }));
  const [id] = await notify(weir, hook(receiver.url));
  return (await delivery(weir, id)).state === 'sent';
}

async function listsSuppressions(count: number, weir: TestWeir) {
  for (const address of addresses(count)) {
    const Item = marshall({ ...suppressionKey(address), address, cause: 'bounce', at: 0 });
    const input = { TableName: tableNameOf('outbox'), Item };
    await weir.local.host.aws({ service: 'dynamodb', operation: 'PutItem', input });
  }
  return (await weir.get('/weir/v1/suppressions')).body.length === count;
}

export const DELIVERY: Probes = {
  Delivery: {
    'Slack text': (n) => holds(slackPayload(notice(text(n))), text(n)),
    'Chatter text': (n) => holds(chatterPayload('group', notice(text(n))), text(n)),
    'A PagerDuty summary': (n) => holds(page({ title: text(n) }), text(n)),
    'A PagerDuty source': (n) => holds(page({ source: text(n) }), text(n)),
    'PagerDuty details': (n) => holds(page({ lines: [text(n)] }), text(n)),
    'Links in a message': (n) => keepsLinks(names(n, 'https://example.com/')),
    "A link's label": (n) => holds(page({ links: [{ label: text(n), url: 'https://example.com/' }] }), text(n)),
    'A link': (n) => keepsLinks(['https://example.com/'.padEnd(n, 'x')]),
    'A webhook body or a mail, compressed': (n) =>
      newMessage(ENVELOPE, { noise: noise(n).toString('base64') }, 0).content.length > n / 2,
    'Mail, by `mail.rate`': mailsInASecond,
    'Posts to one Slack URL': callsInAMinute(slackChannel),
    'A burst to one Slack URL': burstToSlack,
    'Events for one routing key': callsInAMinute(pagerDutyChannel),
    'A burst for one routing key': burstToPagerDuty,
    'Calls under way at once': callsAtOnce,
    "A receiver's reply": takesReply,
    'A pause that `Retry-After` asks for': (n) => {
      const reply = { status: 429, headers: { 'retry-after': `${Math.ceil(n / 1000)}` }, body: '' };
      const outcome = outcomeOf(reply, { now: () => 0 } as Posting, { service: 'Slack' });
      return outcome.result === 'throttled' && outcome.pauseMs >= n;
    },
    "Retries, from creation or an operator's retry": (n) => {
      const message = { ...newMessage(ENVELOPE, {}, 0), line: 'line' };
      // The last millisecond of the period.
      return afterAttempt(message, DOWN, n - 1).state === 'retrying';
    },
    'Attempts at a mail that has no order to keep': (n) => {
      const mail = { ...newMessage({ ...ENVELOPE, channel: 'mail' }, {}, 0), attemptCount: n - 2 };
      return afterAttempt(mail, DOWN, 0).state === 'retrying';
    },
    'A page of suppressed addresses': listsSuppressions,
    'A page of deliveries': (n, weir) => weir.get(`/weir/v1/deliveries?limit=${n}`),
  },
};
