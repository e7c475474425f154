import { describe, expect, it } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { ALERT, changeSetting, confirmations, createAlert, linkIn, refusing, subscribe } from '../support.ts';

describe('alerts', () => {
  it('are created, listed, read, replaced and deleted', async () => {
    const weir = await startWeir();
    const sources = JSON.parse('{"schemas": null, "configs": "exclude", "__proto__": "City"}');
    const created = await weir.post('/alert/create', { ...ALERT, filter: '+a', frequency: 'monthly', sources });
    const { id } = created.body;
    expect(created.body).toEqual({ status: 'ok', id, notes: [expect.stringContaining('confirmation mail')] });

    const alert = { ...ALERT, id, user_id: 'local', filter: '+a', frequency: 2, sources, confirmed: false };
    expect((await weir.get(`/alert/${id}`)).body).toEqual(alert);
    expect((await weir.get(`/alert/${id}`)).text).toContain('"__proto__":"City"');
    expect((await weir.get('/alert/list')).body).toEqual({ alerts: [alert] });

    expect((await weir.put(`/alert/${id}`, { ...ALERT, frequency: 1 })).body.status).toBe('ok');
    expect((await weir.get(`/alert/${id}`)).body).toEqual({ ...alert, ...ALERT, frequency: 1 });

    expect((await weir.delete(`/alert/${id}`)).body).toEqual({ status: 'ok' });
    expect((await weir.get('/alert/list')).body).toEqual({ alerts: [] });
    for (const answer of [await weir.get(`/alert/${id}`), await weir.delete(`/alert/${id}`)]) {
      expect(answer).toMatchObject({ status: 404, body: { status: 'error', reason: expect.stringContaining(id) } });
    }
  });

  it('refuse bad input by name, on create and on replace, and change nothing', async () => {
    const weir = await startWeir();
    const id = await createAlert(weir);
    const before = (await weir.get('/alert/list')).body;
    const bad = {
      filter: [undefined, 7, '(a', '"a', 'a'.repeat(1001)],
      recipient: [
        undefined,
        'nobody',
        'a@example.com\n',
        'a@example.com\r\nBcc: b@example.com',
        'a@example.com, b@example.com',
      ],
      frequency: [undefined, 3, -1, 0.5, 'daily', null, true, [0]],
      sources: [[], 'x', { a: 1 }, { a: '' }, Object.fromEntries(Array.from({ length: 51 }, (_, i) => [i, null]))],
    };
    for (const [field, values] of Object.entries(bad)) {
      for (const body of values.map((value) => ({ ...ALERT, [field]: value }))) {
        for (const answer of [await weir.post('/alert/create', body), await weir.put(`/alert/${id}`, body)]) {
          expect(answer).toMatchObject({
            status: 400,
            body: { status: 'error', reason: expect.stringMatching(field) },
          });
        }
      }
    }
    expect((await weir.get('/alert/list')).body).toEqual(before);
  });

  it("are their owner's alone, and need a writer to change", async () => {
    const weir = await startWeir({ auth: true });
    const ada = await weir.withKey({ role: 'writer', owner: 'ada' });
    const reading = await weir.withKey({ role: 'reader', owner: 'ada' });
    const id = await createAlert(ada);
    const statuses = async (client) => [
      (await client.get(`/alert/${id}`)).status,
      (await client.get(`/alert/${id}/sends`)).status,
      (await client.put(`/alert/${id}`, ALERT)).status,
      (await client.post(`/alert/${id}/resend-confirmation`)).status,
      (await client.delete(`/alert/${id}`)).status,
    ];

    expect(await statuses(weir.anonymous)).toEqual([401, 401, 401, 401, 401]);
    expect(await statuses(reading)).toEqual([200, 200, 403, 403, 403]);
    expect(await statuses(weir)).toEqual([404, 404, 404, 400, 404]);
    expect((await weir.get('/alert/list')).body.alerts).toEqual([]);
    expect((await reading.post('/alert/create', ALERT)).status).toBe(403);
    expect((await reading.post('/leads', { name: 'x' })).status).toBe(403);
  });

  it('are limited per owner, also when created at once', async () => {
    const weir = await startWeir({ auth: true, settings: { 'alert.owner.max.alerts': '3' } });
    const ada = await weir.withKey({ role: 'writer' });
    const answers = await Promise.all(Array.from({ length: 6 }, () => ada.post('/alert/create', ALERT)));

    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 400, 400, 400]);
    expect(await confirmations(weir)).toHaveLength(1);
    await ada.delete(`/alert/${answers.find(({ status }) => status === 200)!.body.id}`);
    expect((await ada.post('/alert/create', ALERT)).status).toBe(200);
    expect((await ada.post('/alert/create', ALERT)).body.reason).toContain('alert.owner.max.alerts');
  });

  it('are listed in pages when they would not fit in one answer', async () => {
    const weir = await startWeir();
    const sources = Object.fromEntries(Array.from({ length: 50 }, (_, i) => ['語'.repeat(250) + i, '語'.repeat(256)]));
    const ids: string[] = [];
    for (let i = 0; i < 45; i += 1) ids.push(await createAlert(weir, { sources }));

    const first = (await weir.get('/alert/list')).body;
    const second = (await weir.get(`/alert/list?after=${first.next}`)).body;
    expect(second.next).toBeUndefined();
    expect([...first.alerts, ...second.alerts].map(({ id }) => id).sort()).toEqual(ids.sort());
  });
});

describe('confirmation', () => {
  it('holds for every alert of the owner to that address, in any letter case', async () => {
    const weir = await startWeir();
    await subscribe(weir);
    const second = await weir.post('/alert/create', { ...ALERT, recipient: 'ADA@Example.com' });

    expect(second.body).toEqual({ status: 'ok', id: second.body.id });
    expect((await weir.get(`/alert/${second.body.id}`)).body.confirmed).toBe(true);
    expect((await weir.get(`/alert/${second.body.id}/resend-confirmation`)).body).toEqual({ status: 'ok' });
    expect(await confirmations(weir)).toHaveLength(1);
  });

  it('is asked for again when an alert moves to a new address', async () => {
    const weir = await startWeir();
    const id = await subscribe(weir);
    const moved = await weir.put(`/alert/${id}`, { ...ALERT, recipient: "O'Neil+x@bücher.example" });

    expect(moved.body.notes).toHaveLength(1);
    expect((await weir.get(`/alert/${id}`)).body.confirmed).toBe(false);
    expect((await confirmations(weir)).at(-1)!.to).toBe("O'Neil+x@xn--bcher-kva.example");
  });

  it('is mailed once a day per address, whoever asks, and resent after five minutes', async () => {
    const weir = await startWeir({ auth: true });
    const id = await createAlert(weir);
    const pending = await (await weir.withKey({ role: 'writer' })).post('/alert/create', ALERT);
    expect(pending.body).toEqual({ id: expect.any(String), notes: [expect.stringContaining('pending')] });

    await weir.advance('299s');
    expect((await weir.get(`/alert/${id}/resend-confirmation`)).status).toBe(400);
    expect(await confirmations(weir)).toHaveLength(1);
    await weir.advance('1s');
    expect((await weir.post(`/alert/${id}/resend-confirmation`)).status).toBe(200);

    await weir.advance('23h');
    await createAlert(weir);
    expect(await confirmations(weir)).toHaveLength(2);
    await weir.advance('1h');
    await createAlert(weir);
    expect(await confirmations(weir)).toHaveLength(3);
  });

  it('goes to one owner when two have it pending', async () => {
    const weir = await startWeir({ auth: true });
    const owners = [
      await weir.withKey({ role: 'writer', owner: 'a' }),
      await weir.withKey({ role: 'writer', owner: 'b' }),
    ];
    await createAlert(owners[0]!);
    await weir.advance('5m');
    await owners[1]!.post(`/alert/${await createAlert(owners[1]!)}/resend-confirmation`);

    const links = (await confirmations(weir)).map((mail) => linkIn(mail, 'confirm'));
    const statuses = (await Promise.all(links.map((link) => weir.anonymous.post(link)))).map(({ status }) => status);
    expect(statuses.toSorted()).toEqual([200, 400]);
    const loser = owners[statuses.indexOf(400)]!;
    expect((await loser.get('/alert/list')).body.alerts[0].confirmed).toBe(false);
    expect((await loser.post('/alert/create', ALERT)).body.reason).toContain('another owner');
  });

  it('expires a day after its mail is delivered, however long that waited', async () => {
    const weir = await startWeir({ settings: { 'mail.sender': '' } });
    await createAlert(weir);
    await weir.advance('3d');
    await changeSetting(weir, 'mail.sender', 'weir@example.com');
    await weir.advance('1m');
    const link = linkIn((await confirmations(weir))[0], 'confirm');

    await weir.advance('24h');
    expect((await weir.get(link)).status).toBe(200);
    await weir.advance('1s');
    expect((await weir.post(link)).body).toEqual({ status: 'error', reason: 'This link has expired.' });
  });

  it('leaves no throttle and no alert behind when its mail cannot be written', async () => {
    const weir = await startWeir();
    weir.intercept(refusing(({ service }) => service === 'secretsmanager'));
    expect((await weir.post('/alert/create', ALERT)).status).toBe(500);
    weir.intercept(undefined);

    await createAlert(weir);
    expect((await weir.get('/alert/list')).body.alerts).toHaveLength(1);
    expect(await confirmations(weir)).toHaveLength(1);
  });

  it('is limited per owner and day', async () => {
    const weir = await startWeir({ auth: true, settings: { 'alert.owner.max.confirmations': '1' } });
    const ada = await weir.withKey({ role: 'writer' });
    const other = { ...ALERT, recipient: 'other@example.com' };
    await createAlert(ada);

    expect((await ada.post('/alert/create', other)).body.reason).toContain('alert.owner.max.confirmations');
    await weir.advance('1d');
    expect((await ada.post('/alert/create', other)).status).toBe(200);
  });
});
