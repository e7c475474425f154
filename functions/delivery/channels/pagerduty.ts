import { type HttpChannel, outcomeOf } from './http-channel.ts';

export const pagerDutyChannel: HttpChannel = {
  // At most 120 in any minute, which is what a routing key allows.
  rate: { perSecond: 1.5, burst: 30 },
  callsAtOnce: 2,
  async send(posting) {
    const url = `${posting.settings['pagerduty.base.url']}/v2/enqueue`;
    const reply = await posting.post(url, JSON.stringify({ routing_key: posting.to, ...posting.payload }));
    return outcomeOf(reply, posting, { service: 'PagerDuty' });
  },
};
