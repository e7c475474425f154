import { describe, expect, it } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { ALERT, digests, linkIn, problems, refusing, register, sentLeads, subscribe, trigger } from '../support.ts';

const PAYMENT = 'io.confluent.examples.clients.basicavro.Payment';

describe('leads from the registry', () => {
  it('carry a new field from its registration to one mail, its page and its record', async () => {
    const weir = await startWeir();
    await register(weir, 'transactions-value', PAYMENT, 'id');
    const id = await subscribe(weir, { filter: 'Payment' });
    await register(weir, 'transactions-value', PAYMENT, 'id', 'region');
    await register(weir, 'orders-value', 'Order');
    await weir.advance('7d');

    const [mail, ...others] = await digests(weir);
    expect(others).toEqual([]);
    for (const text of [mail!.text, mail!.html, (await weir.get(linkIn(mail, 'view'))).text]) {
      expect(text).toContain(`transactions-value (${PAYMENT}): version 2 registered`);
      expect(text).toContain('added field region');
      expect(text).not.toContain('orders-value');
    }
    expect(await sentLeads(weir, id)).toEqual([['weir:schemas:1', 'weir:schemas:2']]);
  });

  it('have the context as their source, and tell of every kind of change', async () => {
    const weir = await startWeir();
    await register(weir, ':.eu:orders', 'Order');
    await weir.put('/config/payments', { compatibility: 'FULL' });
    await weir.delete('/subjects/:.eu:orders');
    await weir.settle();

    expect((await weir.get('/leads')).body.leads).toMatchObject([
      { source_group: 'schemas', source: '.eu', name: expect.stringMatching(/^:\.eu:orders.*subject deleted$/) },
      { source: '.', name: 'payments: configuration changed', description: expect.stringContaining('FULL') },
      { source: '.eu', subject: ':.eu:orders' },
    ]);
  });

  it('name a context in words', async () => {
    const weir = await startWeir();
    for (const path of ['/config', '/config/:.eu:']) await weir.put(path, { compatibility: 'FULL' });
    await weir.settle();

    expect((await weir.get('/leads')).body.leads.map(({ name }) => name)).toEqual([
      'The context .eu: configuration changed',
      'The default context: configuration changed',
    ]);
  });

  it('come once each when events are lost and the cursor cannot be stored', async () => {
    const weir = await startWeir();
    weir.intercept(refusing(({ operation }, name) => name === 'lead-feeder' && operation === 'PutItem'));
    await register(weir, 'a', 'A');
    await register(weir, 'b', 'B');
    weir.intercept(refusing((_call, name) => name === 'lead-feeder'));
    await register(weir, 'c', 'C');
    await weir.advance('10m');
    expect(await problems(weir, 'schema-leads')).toEqual([expect.stringContaining('have not become leads')]);

    weir.intercept(undefined);
    await weir.advance('1m');
    expect((await weir.get('/leads')).body.leads.map(({ subject }) => subject)).toEqual(['c', 'b', 'a']);
    expect(await problems(weir, 'schema-leads')).toEqual([]);
  });

  it("show nothing beyond a key's prefix", async () => {
    const weir = await startWeir({ auth: true });
    const wide = await weir.withKey({ role: 'writer', owner: 'ada' });
    const narrow = await weir.withKey({ role: 'admin', owner: 'ada', subjectPrefix: 'orders-' });
    const wideAlert = await subscribe(weir, {}, wide);
    const narrowAlert = await subscribe(weir, { recipient: 'orders@example.com' }, narrow);
    await register(weir, 'orders-value', 'Order');
    await register(weir, 'salaries-value', 'Salary');
    await trigger(weir);

    const mail = (await digests(weir)).find(({ to }) => to === 'orders@example.com')!;
    const paths = ['/leads', '/leads/interest', `/alert/${narrowAlert}/sends`, linkIn(mail, 'view')];
    const answers = await Promise.all(paths.map((path) => narrow.get(path)));
    for (const { text } of [...answers, mail]) {
      expect(text).toMatch(/orders-value|schemas:1/);
      expect(text).not.toMatch(/salar|schemas:2/i);
    }
    expect(answers[0]!.body.num_results).toBe(1);
    expect(answers[1]!.body.sources).toMatchObject([{ leads: 1, matches: 2 }]);
    expect(mail.text).toMatch(/^1 new lead/);

    expect((await narrow.get('/alert/list')).body.alerts.map(({ id }) => id)).toEqual([narrowAlert]);
    expect((await narrow.put(`/alert/${wideAlert}`, ALERT)).status).toBe(404);
    for (const path of ['/lead/weir:schemas:2', '/lead/weir:schemas:2/interest', `/alert/${wideAlert}/sends`]) {
      expect([(await narrow.get(path)).status, (await wide.get(path)).status]).toEqual([404, 200]);
    }
  });
});
