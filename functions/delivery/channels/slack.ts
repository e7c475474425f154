import { type HttpChannel, outcomeOf } from './http-channel.ts';

/** Such as `channel_not_found`. */
const ERROR_NAME = /^[a-z]{1,20}(_[a-z]{1,20}){1,5}$/;

export const slackChannel: HttpChannel = {
  rate: { perSecond: 1, burst: 5 },
  callsAtOnce: 1,
  async send(posting) {
    const reply = await posting.post(posting.to, JSON.stringify(posting.payload));
    const isName = ERROR_NAME.test(reply.body) && !posting.to.includes(reply.body);
    return outcomeOf(reply, posting, { service: 'Slack', code: isName ? reply.body : undefined });
  },
};
