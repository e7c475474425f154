import { describe, expect, it } from 'vitest';
import { createAlert, problems } from '../digests/support.ts';
import { pagerDutyReceiver, ROUTING_KEY, slackReceiver, webhookReceiver } from '../support/receivers.ts';
import { startWeir } from '../support/weir.ts';
import { delivery, hook, itemsOf, notify, page, slackPost } from './support.ts';

const PATH = '/weir/v1/deliveries';

describe('deliveries', () => {
  it('are listed newest first, by state and in pages', async () => {
    const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
    receiver.fail(({ body }) => ({ status: body.n }));
    const { url } = receiver;
    const ids = await notify(weir, hook(url, 200), hook(url, 400), hook(url, 500, 't'), hook(url, 200, 't'));
    await createAlert(weir);
    await weir.settle();
    const list = async (query: string) => (await weir.get(`${PATH}?${query}`)).body;

    expect((await list('')).map(({ channel, state }) => `${channel} ${state}`)).toEqual([
      'mail sent',
      'webhook waiting',
      'webhook retrying',
      'webhook failed',
      'webhook sent',
    ]);
    expect((await list(`limit=2&before=${ids[3]}`)).map(({ id }) => id)).toEqual([ids[2], ids[1]]);
    expect(await list('state=stopped')).toEqual([]);
    expect(await list('state=retrying')).toEqual([
      {
        id: ids[2],
        channel: 'webhook',
        kind: 'alert',
        target: `${receiver.origin}/[hidden]`,
        state: 'retrying',
        createdAt: '2027-01-04T09:00:00.000Z',
        updatedAt: '2027-01-04T09:00:00.000Z',
        nextAttemptAt: '2027-01-04T09:00:30.000Z',
        attemptCount: 1,
        attempts: [
          { at: '2027-01-04T09:00:00.000Z', failure: { code: 'HTTP 500', reason: 'The webhook answered 500.' } },
        ],
      },
    ]);
  });

  it('can be retried once they have failed, and are sent once', async () => {
    const [weir, slack] = await Promise.all([startWeir(), slackReceiver()]);
    slack.fail(() => ({ status: 410, body: 'channel_is_archived' }));
    const [id] = await notify(weir, slackPost(slack.url, 'a'));
    expect(await problems(weir, 'channels')).toEqual([
      'slack: 1 message failed for good in the past day (channel_is_archived).',
    ]);
    await weir.advance('20d');
    expect(await problems(weir, 'channels')).toEqual([]);

    slack.fail(() => ({ status: 500 }));
    const retries = await Promise.all([1, 2].map(() => weir.post(`${PATH}/${id}/retry`)));
    expect(retries.map(({ status }) => status).sort((a, b) => a - b)).toEqual([200, 409]);
    await weir.settle();
    slack.fail(undefined);
    await weir.advance('1m');
    expect(slack.texts()).toEqual(['a']);
    expect(await delivery(weir, id)).toMatchObject({ state: 'sent', attemptCount: 3 });
    expect((await weir.post(`${PATH}/${id}/retry`)).status).toBe(409);
  });

  it('are not retried after their all-clear has gone, unless forced', async () => {
    const pagerDuty = await pagerDutyReceiver();
    const weir = await startWeir({ settings: pagerDuty.settings });
    pagerDuty.fail(({ body }) => body.payload && { status: 400 });
    const [trigger] = await notify(weir, page('trigger'), page('resolve'));
    pagerDuty.fail(undefined);

    const refused = await weir.post(`${PATH}/${trigger}/retry`);
    expect(refused.body).toEqual({ error_code: 409, message: expect.stringContaining('out of order') });
    expect((await weir.post(`${PATH}/${trigger}/retry?force=true`)).status).toBe(200);
    await weir.settle();
    expect([...pagerDuty.open]).toEqual(['lag']);
  });

  it('show no secret in an answer, a log or a table, even one that a receiver echoes', async () => {
    const [pagerDuty, receiver] = await Promise.all([pagerDutyReceiver(), webhookReceiver()]);
    const weir = await startWeir({ settings: pagerDuty.settings });
    const secret = 'very_secret_path';
    const url = `${receiver.origin.replace('//', `//me:${secret}@`)}/${secret}?key=${secret}`;
    receiver.fail(() => ({ status: 500, body: secret }));
    pagerDuty.fail(({ text }) => ({ status: 400, body: text }));
    await notify(weir, hook(url), slackPost(url, 'a'), page('trigger'));

    const answers = await Promise.all([PATH, '/weir/v1/health'].map(weir.get));
    const all = JSON.stringify([answers, weir.logs, await itemsOf(weir, 'outbox'), await itemsOf(weir, 'vault')]);
    expect(answers[0]!.body.map(({ attemptCount }) => attemptCount)).toEqual([1, 1, 1]);
    expect(all).not.toContain(secret);
    expect(all).not.toContain(ROUTING_KEY);
  });

  it('are for operators, and refuse a bad request', async () => {
    const weir = await startWeir({ auth: true });
    const scoped = await weir.withKey({ role: 'admin', subjectPrefix: 'a' });
    const forbidden = [scoped.get(PATH), scoped.get(`${PATH}/x`), scoped.post(`${PATH}/x/retry`)];
    expect((await Promise.all(forbidden)).map(({ status }) => status)).toEqual([403, 403, 403]);

    for (const bad of ['?state=lost', '?limit=0', '?limit=201', '?limit=1e1', `/${'x'.repeat(201)}`]) {
      expect([bad, (await weir.get(PATH + bad)).status]).toEqual([bad, 400]);
    }
    expect([(await weir.get(`${PATH}/x`)).status, (await weir.post(`${PATH}/x/retry`)).status]).toEqual([404, 404]);
  });
});
