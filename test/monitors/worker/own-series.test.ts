import { expect, test } from 'vitest';
import { webhookReceiver } from '../../support/receivers.ts';
import { startWeir } from '../../support/weir.ts';
import { createAlert, createPair, LAG_TRIGGER, lagOf, minute, ok, push, subjectsOf } from '../support.ts';

const pointsOf = async (weir, name) => (await ok(weir.get(`/metrics?expression=-1h:${name}:sum`)))[0]?.datapoints;

test('refused registrations and schema changes are counted, and an alert on them fires and clears', async () => {
  const weir = await startWeir();
  await createAlert(weir, {
    alert: { expression: '-30s:weir.registry:refused_registrations:sum' },
    trigger: { threshold: 0 },
  });
  for (const schema of ['"string"', '"int"', 'not a schema']) await weir.post('/subjects/a/versions', { schema });
  await weir.advance('1m');
  await weir.local.invoke('alert-engine', { schedule: 'minute' });
  await weir.advance('1m');
  expect(await pointsOf(weir, 'weir.registry:refused_registrations')).toEqual({ [minute(1)]: 2, [minute(2)]: 0 });
  expect(await pointsOf(weir, 'weir.registry:schema_changes')).toEqual({ [minute(1)]: 1, [minute(2)]: 0 });
  expect(await subjectsOf(weir)).toEqual(['[Triggered] cpu', '[Cleared] cpu']);
});

test("failed deliveries and an exporter's lag and errors are series", async () => {
  const weir = await startWeir();
  const [gone, down] = [await webhookReceiver(), await webhookReceiver()];
  gone.fail(() => ({ status: 410 }));
  down.fail(() => ({ status: 503 }));
  await createPair(weir, LAG_TRIGGER, { webhook: { url: gone.url } });
  await push(weir, lagOf({ 0: 500 }));
  await ok(weir.post('/exporters', { name: 'dr', config: { 'schema.registry.url': down.origin } }));
  await ok(weir.post('/subjects/a/versions', { schema: '"string"' }));
  await weir.settle();
  await weir.advance('1m');
  expect(await pointsOf(weir, 'weir.delivery:failed_deliveries')).toEqual({ [minute(1)]: 1 });
  expect(await pointsOf(weir, 'weir.exporter:errors')).toEqual({ [minute(1)]: 1 });
  expect(Object.keys(await pointsOf(weir, 'weir.exporter:lag'))).toEqual([`${minute(1)}`]);
});

test('an idle tick writes nothing and logs nothing', async () => {
  const weir = await startWeir();
  const actions = new Set();
  weir.intercept((call, next, name) => (name === 'alert-engine' && actions.add(call.operation), next(call)));
  await weir.advance('3m', '1m');
  expect(actions).toEqual(new Set(['GetItem', 'Query']));
  expect(weir.logs.filter((line) => line.function === 'alert-engine')).toEqual([]);
});
