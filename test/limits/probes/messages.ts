import { createHash } from 'node:crypto';
import { CATALOGUE } from '../../../functions/configs/catalogue.ts';
import { outcomeOf, type Posting } from '../../../functions/delivery/channels/http-channel.ts';
import { pagerDutyChannel } from '../../../functions/delivery/channels/pagerduty.ts';
import { chatterPayload, pagerDutyPayload, slackPayload } from '../../../functions/delivery/channels/payloads.ts';
import { slackChannel } from '../../../functions/delivery/channels/slack.ts';
import { MAX_CALLS_IN_FLIGHT } from '../../../functions/delivery/courier/lines.ts';
import { newMessage } from '../../../functions/delivery/outbox/new-message.ts';
import { afterAttempt } from '../../../functions/delivery/sending/retry.ts';
import { notice } from '../../delivery/support.ts';
import { nest } from '../../fuzz/shapes/build.ts';
import { render } from '../../monitors/freemarker/support.ts';
import { names, type Probes, text } from '../probe.ts';

const ENVELOPE = { id: 'a', kind: 'test', channel: 'webhook', target: 'example.com' } as const;

const holds = (payload: object, part: string) => JSON.stringify(payload).includes(part);
const page = (fields: object) =>
  pagerDutyPayload({ ...notice('Lag'), action: 'trigger', dedupKey: 'lag', ...fields }, 0);

function keepsLinks(urls: string[]) {
  const payload = page({ links: urls.map((url) => ({ label: 'Open', url })) });
  return urls.every((url) => holds(payload, `"${url}"`));
}

export const MESSAGES: Probes = {
  Templates: {
    'A template': (n) => render(text(n)),
    'Nesting of directives and brackets': (n) => render(nest(n, '<#if true>', '', '</#if>')),
    'Nesting of `escape`': (n) => render(nest(n, '<#escape x as x>', '', '</#escape>')),
    'A number': (n) => render(`\${${'9'.repeat(n - 1)} * 10}`),
    'The output, and any string built on the way': (n) => render(`\${""?left_pad(${n})}`),
    'A rendering': (n) => render(`<#list 1..${n / 2} as i></#list>`),
    'Calls and operators under way at once': (n) => render(`\${1${'+1'.repeat(n - 2)}}`),
    'A regular expression, number format or date format': (n) => render(`\${1?string("${'0'.repeat(n)}")}`),
    'A key in a hash literal': (n) => render(`\${{"${text(n)}": 1}?size}`),
    'Nesting of data': (n) => render('${data?size}', { data: JSON.parse(nest(n, '[', '', ']')) }),
    'The year of a date': (n) => render(`\${"${n}-06"?date("y-M")}`),
  },
  Delivery: {
    'Slack text': (n) => holds(slackPayload(notice(text(n))), text(n)),
    'Chatter text': (n) => holds(chatterPayload('group', notice(text(n))), text(n)),
    'A PagerDuty summary': (n) => holds(page({ title: text(n) }), text(n)),
    'PagerDuty details': (n) => holds(page({ lines: [text(n)] }), text(n)),
    'Links in a message': (n) => keepsLinks(names(n, 'https://example.com/')),
    'A link': (n) => keepsLinks(['https://example.com/'.padEnd(n, 'x')]),
    'A webhook body or a mail, compressed': (n) => {
      const noise = createHash('shake256', { outputLength: n }).digest('base64');
      return newMessage(ENVELOPE, { noise }, 0).content.length > n / 2;
    },
    'Mail, by `mail.rate`': Number(CATALOGUE['mail.rate'].default),
    'Posts to one Slack URL': 60 * slackChannel.rate!.perSecond,
    'A burst to one Slack URL': slackChannel.rate!.burst,
    'Events for one routing key': 60 * pagerDutyChannel.rate!.perSecond,
    'A burst for one routing key': pagerDutyChannel.rate!.burst,
    'Calls under way at once': MAX_CALLS_IN_FLIGHT,
    'A pause that `Retry-After` asks for': (n) => {
      const reply = { status: 429, headers: { 'retry-after': `${Math.ceil(n / 1000)}` }, body: '' };
      const outcome = outcomeOf(reply, { now: () => 0 } as Posting, { service: 'Slack' });
      return outcome.result === 'throttled' && outcome.pauseMs >= n;
    },
    "Retries, from creation or an operator's retry": (n) => {
      const message = { ...newMessage(ENVELOPE, {}, 0), line: 'line' };
      // The last millisecond of the period.
      return (
        afterAttempt(message, { result: 'retry', failure: { code: 'Down', reason: '' } }, n - 1).state === 'retrying'
      );
    },
    'A page of deliveries': (n, weir) => weir.get(`/weir/v1/deliveries?limit=${n}`),
  },
};
