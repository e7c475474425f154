import { describe, expect, it } from 'vitest';
import type { Message } from '../../functions/delivery/message.ts';
import { afterAttempt, MAX_ATTEMPTS } from '../../functions/delivery/sending/retry.ts';
import {
  ALERT,
  changeSetting,
  createAlert,
  digests,
  firstDigest,
  isMail,
  numbered,
  problems,
  publish,
  refusing,
  sentLeads,
  subscribe,
  trigger,
} from '../digests/support.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';

async function askToConfirm(weir: TestWeir, count: number) {
  for (const name of numbered(count, 'user')) await createAlert(weir, { recipient: `${name}@example.com` });
}

describe('the outbox', () => {
  it('holds mail until there is a sender, says why, and then sends it from that sender', async () => {
    const weir = await startWeir({ settings: { 'mail.sender': '' } });
    await askToConfirm(weir, 2);
    await weir.advance('2h');
    expect(await weir.mail()).toEqual([]);
    expect(await problems(weir, 'mail')).toEqual([expect.stringMatching(/No sender.*2 messages.*mail\.sender/)]);

    await changeSetting(weir, 'mail.sender', 'digests@example.org');
    await weir.advance('1m');
    expect((await weir.mail()).map(({ from }) => from)).toEqual(['digests@example.org', 'digests@example.org']);
    expect(await problems(weir, 'mail')).toEqual([]);
  });

  it('retries with growing gaps, and reports a send only once it has gone', async () => {
    const weir = await startWeir();
    const id = await subscribe(weir);
    await publish(weir, 'first');
    const attemptMinutes: number[] = [];
    let minute = 0;
    weir.intercept(
      refusing((call) => isMail(call) && attemptMinutes.push(minute) < 5, 'MessageRejected', 'ada@example.com'),
    );
    await trigger(weir);
    expect(await sentLeads(weir, id)).toEqual([]);
    expect(await problems(weir, 'mail')).toEqual(['1 message failed and will be retried (MessageRejected).']);

    for (minute = 1; minute < 20; minute += 1) await weir.advance('1m');
    expect(attemptMinutes).toEqual([0, 1, 3, 7, 15]);
    expect(await digests(weir)).toHaveLength(1);
    expect((await weir.get(`/alert/${id}/sends`)).body.sends).toMatchObject([
      { send_date: '2027-01-04T09:15:00.000Z' },
    ]);
  });

  it('gives up on a mail that SES can never take, and sends the others', async () => {
    const weir = await startWeir();
    weir.intercept(
      refusing(({ input }) => input['Destinations.member.1'] === 'user0@example.com', 'InvalidParameterValue'),
    );
    await askToConfirm(weir, 2);
    await weir.settle();
    weir.intercept(undefined);
    await weir.advance('2h');

    expect((await weir.mail()).map(({ to }) => to)).toEqual(['user1@example.com']);
    expect(await problems(weir, 'mail')).toEqual([expect.stringContaining('1 message failed for good')]);
  });

  it('gives up after its last attempt', () => {
    const failing = { result: 'retry', failure: { code: 'X', reason: '' } } as const;
    const stateAfter = (attemptCount: number) =>
      afterAttempt({ attemptCount, attempts: [] } as unknown as Message, failing, 0);
    expect(stateAfter(MAX_ATTEMPTS - 2)).toMatchObject({ state: 'retrying', after: { dueAt: 3_600_000 } });
    expect(stateAfter(MAX_ATTEMPTS - 1).state).toBe('failed');
  });

  it.each([
    ['Maximum sending rate exceeded.', 'SendRate', '4s'],
    ['Daily message quota exceeded.', 'DailyQuota', '14m'],
  ])('pauses when SES says: %s', async (text, code, pause) => {
    const weir = await startWeir();
    weir.intercept(refusing(isMail, 'Throttling', text));
    await createAlert(weir);
    await weir.settle();
    weir.intercept(undefined);
    await askToConfirm(weir, 2);
    await weir.advance(pause);
    expect(await weir.mail()).toEqual([]);
    expect(await problems(weir, 'mail')).toEqual([expect.stringContaining(code)]);

    await weir.advance('1m');
    expect(await weir.mail()).toHaveLength(3);
  });

  it('keeps to the rate, and sends each mail once, however many invocations there are', async () => {
    const weir = await startWeir({ settings: { 'mail.sender': '', 'mail.rate': '2' } });
    await askToConfirm(weir, 6);
    await weir.settle();
    await changeSetting(weir, 'mail.sender', 'weir@example.com');
    // Time jumps at each send, so the pacer never has to wait; what is left is how many go before a record.
    let calls = '';
    weir.intercept((call, next, name) => {
      if (isMail(call)) weir.passRealTime(1000);
      if (name === 'outbox-sender') calls += isMail(call) ? 'm' : call.operation === 'TransactWriteItems' ? '|' : '';
      return next(call);
    });
    await Promise.all([1, 2, 3].map(() => weir.local.invoke('outbox-sender', { schedule: 'minute' })));

    expect(calls).toBe('mm|mm|mm|');
  });

  it('sends a confirmation ahead of waiting digests', async () => {
    const weir = await startWeir();
    await subscribe(weir);
    await publish(weir, 'first');
    await changeSetting(weir, 'mail.sender', '');
    await trigger(weir);
    await askToConfirm(weir, 1);
    await changeSetting(weir, 'mail.rate', 1);
    await changeSetting(weir, 'mail.sender', 'weir@example.com');
    weir.intercept((call, next) => (weir.passRealTime(1000), next(call)));
    await weir.advance('1m');

    expect((await weir.mail()).slice(1).map(({ to }) => to)).toEqual(['user0@example.com', ALERT.recipient]);
  });

  it('takes over from a sender that died holding the lease', async () => {
    const weir = await startWeir();
    let isDead = false;
    weir.intercept(refusing((call, name) => name === 'outbox-sender' && (isDead ||= isMail(call))));
    await createAlert(weir);
    await weir.settle();
    const restarted = await weir.restart();
    expect(await restarted.mail()).toEqual([]);

    await restarted.advance('1m');
    expect(await restarted.mail()).toHaveLength(1);
  });
});

describe('feedback from SES', () => {
  it.each(['bounce', 'complaint'])('stops all mail to an address after a %s, until it is lifted', async (cause) => {
    const weir = await startWeir({ auth: true });
    const address = `${cause}@simulator.amazonses.com`;
    const id = await subscribe(weir, { recipient: address });
    await publish(weir, 'first');
    await trigger(weir);

    expect(await digests(weir)).toEqual([]);
    expect((await weir.post('/alert/create', { ...ALERT, filter: 'x', recipient: address })).body.notes[0]).toContain(
      'bounced',
    );
    expect((await weir.get('/weir/v1/suppressions')).body).toEqual([
      { address, cause, at: '2027-01-04T09:00:00.000Z' },
    ]);

    const path = `/weir/v1/suppressions/${address.toUpperCase()}`;
    expect((await (await weir.withKey({ role: 'writer' })).delete(path)).status).toBe(403);
    weir.intercept(async (call, next, name) => {
      const reply = await next(call);
      if (name !== 'deliveries' || call.operation !== 'DeleteItem') return reply;
      weir.intercept(undefined);
      throw Object.assign(new Error('The reply was lost'), { code: 'ECONNRESET' });
    });
    expect([(await weir.delete(path)).status, (await weir.delete(path)).status]).toEqual([204, 404]);
    await trigger(weir);
    expect(await sentLeads(weir, id)).toEqual([['first']]);
  });

  it.each([
    ['Transient', 2],
    ['Permanent', 1],
  ])('of a %s bounce leaves %i digests sent, with one waiting', async (bounceType, sent) => {
    const weir = await startWeir();
    await firstDigest(weir);
    await publish(weir, 'second');
    weir.intercept(refusing(isMail));
    await weir.advance('7d');
    const bounce = { bounceType, bouncedRecipients: [{ emailAddress: 'Ada <ADA@example.com>' }] };
    await weir.local.invoke('mail-feedback', { detail: { bounce } });
    weir.intercept(undefined);
    await weir.advance('1m');

    expect(await digests(weir)).toHaveLength(sent);
  });
});
