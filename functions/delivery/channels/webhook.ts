import { createHmac } from 'node:crypto';
import { secretSetting } from '../../configs/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { type HttpChannel, outcomeOf } from './http-channel.ts';

/** Signs as https://www.standardwebhooks.com describes, where `whsec_` marks a key in Base64. */
function signWebhook(secret: string, id: string, timestamp: string, body: string): string {
  const encoded = /^whsec_(.+)$/.exec(secret)?.[1];
  const key = encoded === undefined ? secret : Buffer.from(encoded, 'base64');
  return `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`;
}

export function webhookChannel(runtime: Runtime): HttpChannel {
  return {
    callsAtOnce: 4,
    async send(posting) {
      const { id, to, payload, post, now } = posting;
      const secrets = [
        await secretSetting(runtime, 'webhook.signing.secret'),
        await secretSetting(runtime, 'webhook.signing.old.secret'),
      ];
      const body = JSON.stringify(payload);
      const timestamp = `${Math.floor(now() / 1000)}`;
      const signatures = secrets.flatMap((secret) => (secret === null ? [] : signWebhook(secret, id, timestamp, body)));
      const headers = {
        'webhook-id': id,
        'webhook-timestamp': timestamp,
        ...(signatures.length > 0 && { 'webhook-signature': signatures.join(' ') }),
      };
      return outcomeOf(await post(to, body, headers), posting, { service: 'The webhook' });
    },
  };
}
