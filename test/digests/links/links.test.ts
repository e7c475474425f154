import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import {
  ALERT,
  confirmations,
  createAlert,
  digests,
  firstDigest,
  isMail,
  linkIn,
  numbered,
  publish,
  refusing,
  sentLeads,
  subscribe,
  trigger,
} from '../support.ts';

const BROWSER = { accept: 'text/html,*/*;q=0.8' };

describe('a link in mail', () => {
  it('shows a button on GET and changes nothing', async () => {
    const weir = await startWeir({ auth: true });
    const { mail } = await firstDigest(weir);
    await createAlert(weir, { recipient: 'bob@example.com' });
    const confirm = linkIn((await confirmations(weir))[1], 'confirm');
    const before = (await weir.get('/alert/list')).body;

    for (const link of [confirm, linkIn(mail, 'delete'), linkIn(mail, 'unsubscribe')]) {
      const { text, headers } = await weir.anonymous.get(link);
      const styleHash = createHash('sha256')
        .update(/<style>(.*)<\/style>/s.exec(text)![1]!)
        .digest('base64');
      expect(text).toContain('<form method="post">');
      expect(headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'referrer-policy': 'same-origin' });
      expect(headers['content-security-policy']).toContain(`default-src 'none'; style-src 'sha256-${styleHash}'`);
    }
    expect((await weir.get('/alert/list')).body).toEqual(before);
    expect(JSON.stringify(weir.logs)).not.toMatch(/token|example\.com/);
  });

  it('is good for its own purpose only, and only as it was signed', async () => {
    const weir = await startWeir();
    const { id, mail } = await firstDigest(weir);
    const purposes = ['view', 'delete', 'unsubscribe'] as const;
    const links = [linkIn((await confirmations(weir))[0], 'confirm'), ...purposes.map((each) => linkIn(mail, each))];
    const parts = links.map((link) => link.split('?token=') as [string, string]);

    for (const [url, own] of parts) {
      const others = parts.map(([, token]) => token).filter((token) => token !== own);
      const queries = [
        '',
        ...[...others, `X${own.slice(1)}`, own.slice(0, -1), `${own}.`, 'é', ''].map((t) => `?token=${encodeURI(t)}`),
      ];
      for (const query of queries) {
        const answer = await weir.send({ method: url.endsWith('view') ? 'GET' : 'POST', path: url + query });
        expect(answer).toMatchObject({ status: 400, body: { status: 'error' } });
      }
    }
    expect((await weir.get(`/alert/${id}`)).body.confirmed).toBe(true);
  });

  it('expires', async () => {
    const weir = await startWeir();
    const { mail } = await firstDigest(weir);
    const statuses = () =>
      Promise.all(
        (['delete', 'view', 'unsubscribe'] as const).map(async (each) => (await weir.get(linkIn(mail, each))).status),
      );

    await weir.advance('91d');
    expect(await statuses()).toEqual([400, 200, 200]);
    await weir.advance('275d');
    expect(await statuses()).toEqual([400, 400, 400]);
  });

  it('starts with the configured base', async () => {
    const weir = await startWeir({ settings: { 'mail.link.base': 'https://api.example.com/v1/' } });
    await createAlert(weir);
    expect(linkIn((await weir.mail())[0], 'confirm')).toMatch(
      /^https:\/\/api\.example\.com\/v1\/auth\/confirm\?token=/,
    );
  });
});

describe('the delete link', () => {
  it('deletes the one alert, and answers a browser with pages', async () => {
    const weir = await startWeir();
    const { mail } = await firstDigest(weir);
    const other = await createAlert(weir);
    const press = () =>
      weir.send({ method: 'POST', path: linkIn(mail, 'delete'), headers: { ...BROWSER, origin: weir.url } });

    expect(await press()).toMatchObject({ status: 200, text: expect.stringContaining('<h1>Alert deleted</h1>') });
    expect(await press()).toMatchObject({ status: 404, text: expect.stringContaining('<h1>This link cannot be used') });
    expect((await weir.get('/alert/list')).body.alerts).toMatchObject([{ id: other, confirmed: true }]);
  });

  it('does not reach an alert that has moved to another address', async () => {
    const weir = await startWeir();
    const { id, mail } = await firstDigest(weir);
    await weir.put(`/alert/${id}`, { ...ALERT, recipient: 'bob@example.com' });

    expect((await weir.post(linkIn(mail, 'delete'))).status).toBe(404);
    expect((await weir.get(`/alert/${id}`)).status).toBe(200);
  });
});

describe('the unsubscribe link', () => {
  it.each([
    ['application/x-www-form-urlencoded', 'List-Unsubscribe=One-Click'],
    [
      'multipart/form-data; boundary=b',
      '--b\r\nContent-Disposition: form-data; name="List-Unsubscribe"\r\n\r\nOne-Click\r\n--b--',
    ],
  ])('is in the headers, and takes one click as %s', async (type, rawBody) => {
    const weir = await startWeir({ auth: true });
    const { mail } = await firstDigest(weir);
    const path = linkIn(mail, 'unsubscribe');

    expect(mail.headers).toMatchObject({
      'list-unsubscribe': `<${path}>`,
      'list-unsubscribe-post': 'List-Unsubscribe=One-Click',
    });
    const answer = await weir.anonymous.send({ method: 'POST', path, rawBody, headers: { 'content-type': type } });
    expect(answer).toMatchObject({ status: 200, body: { status: 'ok' } });
    expect((await weir.anonymous.post(path)).status).toBe(404);
  });

  it("deletes every owner's alerts to the address, and its confirmation", async () => {
    const weir = await startWeir({ auth: true });
    const rival = await weir.withKey({ role: 'writer' });
    const { mail } = await firstDigest(weir);
    const kept = await subscribe(weir, { recipient: 'bob@example.com' });
    for (const filter of numbered(60, 'x')) await createAlert(weir, { filter, recipient: 'Ada@example.com' });
    await weir.anonymous.post(linkIn(mail, 'unsubscribe'));

    expect((await weir.get('/alert/list')).body.alerts).toMatchObject([{ id: kept }]);
    expect((await weir.anonymous.post(linkIn((await confirmations(weir))[0], 'confirm'))).status).toBe(400);
    expect((await rival.get(`/alert/${await createAlert(rival)}`)).body.confirmed).toBe(false);
    await weir.anonymous.post(linkIn(mail, 'unsubscribe'));
    expect((await rival.get('/alert/list')).body.alerts).toEqual([]);
  });

  it('drops a digest that is still waiting, and not those of a later subscription', async () => {
    const weir = await startWeir();
    const { id, mail } = await firstDigest(weir);
    await publish(weir, 'second');
    weir.intercept(refusing(isMail));
    await weir.advance('7d');
    await weir.post(linkIn(mail, 'unsubscribe'));
    weir.intercept(undefined);
    await weir.advance('1m');
    expect(await sentLeads(weir, id)).toEqual([['first']]);

    await subscribe(weir);
    await publish(weir, 'third');
    await trigger(weir);
    expect(await digests(weir)).toHaveLength(2);
  });
});
