import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { changeSetting, problems } from '../digests/support.ts';
import {
  CHATTER_GROUP,
  chatterReceiver,
  pagerDutyReceiver,
  ROUTING_KEY,
  slackReceiver,
  webhookReceiver,
} from '../support/receivers.ts';
import { START_TIME, startWeir } from '../support/weir.ts';
import { chatterPost, delivery, hook, notify, page, slackPost } from './support.ts';

const NOTICE = {
  title: 'Lag > 5 <!channel>',
  lines: ['a & b'],
  links: [{ label: 'Chart', url: 'https://weir.example/ui?a=1&b=2' }],
  severity: 'critical',
} as const;

describe('Slack', () => {
  it('gets escaped text and links', async () => {
    const [weir, slack] = await Promise.all([startWeir(), slackReceiver()]);
    await notify(weir, { channel: 'slack', to: slack.url, content: NOTICE });
    await weir.advance('2m', '1m');

    expect(slack.texts()).toEqual([
      'Lag &gt; 5 &lt;!channel&gt;\na &amp; b\n<https://weir.example/ui?a=1&amp;b=2|Chart>',
    ]);
  });

  it('is retried after a 5xx, and not after a refusal', async () => {
    const [weir, slack] = await Promise.all([startWeir(), slackReceiver()]);
    const answers = {
      400: 'invalid_payload',
      403: 'action_prohibited',
      404: 'channel_not_found',
      410: 'channel_is_archived',
      500: '',
    };
    slack.fail(({ body }) => ({ status: Number(body.text), body: answers[body.text] }));
    const ids = await notify(weir, ...Object.keys(answers).map((status) => slackPost(slack.url, status)));
    slack.fail(undefined);
    await weir.advance('1h');

    expect(slack.texts()).toEqual(['500']);
    expect(await delivery(weir, ids[2])).toMatchObject({
      state: 'failed',
      attempts: [{ failure: { code: 'channel_not_found', reason: 'Slack answered 404 channel_not_found.' } }],
    });
  });

  it.each([
    ['seconds', '150'],
    ['a date', new Date(START_TIME + 150_000).toUTCString()],
  ])('gets nothing until a Retry-After in %s is over, across a restart', async (_form, retryAfter) => {
    const [first, slack] = await Promise.all([startWeir(), slackReceiver()]);
    slack.fail(() => ({ status: 429, headers: { 'retry-after': retryAfter } }));
    await notify(first, slackPost(slack.url, 'a'), slackPost(slack.url, 'b'));
    expect(first.logs.map(({ message }) => message)).toContain('message throttled');
    slack.fail(undefined);
    const weir = await first.restart();
    await notify(weir, slackPost(slack.url, 'c'), slackPost(`${slack.url}2`, 'other'));
    await weir.advance('2m', '1m');
    expect(slack.requests.map(({ body }) => body.text)).toEqual(['a', 'other']);

    await weir.advance('1m');
    expect(slack.texts().sort()).toEqual(['a', 'b', 'c', 'other']);
  });
});

describe('PagerDuty', () => {
  it('gets a trigger, and a resolve with the same key', async () => {
    const pagerDuty = await pagerDutyReceiver();
    const weir = await startWeir({ settings: pagerDuty.settings });
    const content = { ...NOTICE, action: 'trigger', dedupKey: 'lag', source: 'orders' } as const;
    await notify(weir, { channel: 'pagerduty', to: ROUTING_KEY, content }, page('resolve'));

    expect(pagerDuty.bodies()).toEqual([
      {
        routing_key: ROUTING_KEY,
        event_action: 'trigger',
        dedup_key: 'lag',
        payload: {
          summary: NOTICE.title,
          source: 'orders',
          severity: 'critical',
          timestamp: '2027-01-04T09:00:00.000Z',
          custom_details: { details: 'a & b' },
        },
        client: 'Weir',
        client_url: NOTICE.links[0].url,
        links: [{ href: NOTICE.links[0].url, text: 'Chart' }],
      },
      { routing_key: ROUTING_KEY, event_action: 'resolve', dedup_key: 'lag' },
    ]);
  });
});

describe('a webhook', () => {
  const signed = (key: string | Buffer, { headers, text }) =>
    `v1,${createHmac('sha256', key).update(`${headers['webhook-id']}.${headers['webhook-timestamp']}.${text}`).digest('base64')}`;

  it('keeps its ID across retries, and is signed afresh with the secrets then set', async () => {
    const [weir, receiver] = await Promise.all([
      startWeir({ settings: { 'webhook.signing.secret': 'first' } }),
      webhookReceiver(),
    ]);
    receiver.fail(() => 'drop');
    const [id] = await notify(weir, hook(receiver.url, 'é'));
    receiver.fail(undefined);
    await changeSetting(weir, 'webhook.signing.old.secret', 'first');
    await changeSetting(weir, 'webhook.signing.secret', `whsec_${btoa('second')}`);
    await weir.advance('1m');

    const [failed, sent] = receiver.requests;
    expect(receiver.bodies()).toEqual([{ n: 'é' }]);
    expect(failed!.headers).toMatchObject({ 'webhook-id': id, 'webhook-signature': signed('first', failed!) });
    expect(sent!.headers).toMatchObject({
      'webhook-id': id,
      'webhook-timestamp': `${START_TIME / 1000 + 60}`,
      'webhook-signature': `${signed('second', sent!)} ${signed('first', sent!)}`,
    });
  });

  it('passes the check in the documentation, unless it is altered or old', async () => {
    const secret = `whsec_${btoa('a key')}`;
    const [weir, receiver] = await Promise.all([
      startWeir({ settings: { 'webhook.signing.secret': secret } }),
      webhookReceiver(),
    ]);
    await notify(weir, hook(receiver.url));
    const [, sample] = /```js\n([^]+?)```/.exec(readFileSync('docs/channels.md', 'utf8'))!;
    const { isFromWeir } = await import(`data:text/javascript;base64,${btoa(`${sample} export { isFromWeir };`)}`);
    const { headers, text } = receiver.requests[0]!;

    expect(isFromWeir(secret, headers, text, START_TIME)).toBe(true);
    expect(isFromWeir(secret, headers, `${text} `, START_TIME)).toBe(false);
    expect(isFromWeir(secret, headers, text, START_TIME + 600_000)).toBe(false);
  });

  it('follows no redirect, and obeys the address settings', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    receiver.fail(() => ({ status: 307, headers: { location: `${receiver.origin}/elsewhere` } }));
    const [redirected] = await notify(weir, hook(receiver.url));
    await changeSetting(weir, 'outbound.allow.loopback', 'false');
    const [barred] = await notify(weir, hook(receiver.url));

    expect(receiver.requests).toHaveLength(1);
    expect(await delivery(weir, redirected)).toMatchObject({
      state: 'failed',
      attempts: [{ failure: { code: 'Redirect' } }],
    });
    expect((await delivery(weir, barred)).attempts[0].failure.code).toBe('AddressNotAllowed');
  });
});

describe('Chatter', () => {
  const OTHER_GROUP = '0F9000000000002';

  it('gets a post for each group, on one token that is renewed when it is refused', async () => {
    const chatter = await chatterReceiver();
    const weir = await startWeir({ settings: chatter.settings });
    const signIns = () => chatter.requests.filter(({ path }) => path === '/services/oauth2/token');
    await notify(weir, { channel: 'chatter', to: CHATTER_GROUP, content: NOTICE }, chatterPost(OTHER_GROUP));
    expect(signIns().map(({ text }) => new URLSearchParams(text).get('grant_type'))).toEqual(['client_credentials']);
    expect(chatter.posts()).toContainEqual({
      group: CHATTER_GROUP,
      text: 'Lag > 5 <!channel>\na & b\nChart: https://weir.example/ui?a=1&b=2',
    });

    chatter.expireToken();
    await notify(weir, chatterPost(CHATTER_GROUP), chatterPost(OTHER_GROUP));
    expect([chatter.posts().length, signIns().length]).toEqual([4, 2]);

    await changeSetting(weir, 'chatter.refresh.token', 'refresh');
    await notify(weir, chatterPost(CHATTER_GROUP));
    expect(signIns()[2]!.text).toContain('grant_type=refresh_token&refresh_token=refresh');
  });

  it('waits for credentials that work', async () => {
    const chatter = await chatterReceiver();
    const weir = await startWeir({ settings: { ...chatter.settings, 'chatter.client.secret': '' } });
    await notify(weir, chatterPost(CHATTER_GROUP));
    expect(await problems(weir, 'channels')).toEqual([
      'chatter: 1 message failed and will be retried (NotConfigured).',
    ]);
    await changeSetting(weir, 'chatter.client.secret', 'wrong');
    await weir.advance('1m');
    expect(await problems(weir, 'channels')).toEqual([expect.stringContaining('invalid_client')]);

    await changeSetting(weir, 'chatter.client.secret', chatter.settings['chatter.client.secret']);
    await weir.advance('1m');
    expect(chatter.posts()).toHaveLength(1);
    expect(await problems(weir, 'channels')).toEqual([]);
  });

  it('is retried after a limit or a second 401, and not after a refusal', async () => {
    const chatter = await chatterReceiver();
    const weir = await startWeir({ settings: chatter.settings });
    chatter.fail(({ body }) => body && { status: Number(body.subjectId.slice(-3)), body: [{ errorCode: 'NO' }] });
    await notify(weir, ...[400, 401, 403, 404, 429, 503].map((status) => chatterPost(`0F9000000000${status}`)));
    chatter.fail(undefined);
    await weir.advance('1m');

    expect(
      chatter
        .posts()
        .map(({ group }) => group.slice(-3))
        .sort(),
    ).toEqual(['401', '429', '503']);
  });
});
