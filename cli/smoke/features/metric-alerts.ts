import * as z from 'zod/mini';
import { MINUTE_MS } from '../../../functions/platform/time.ts';
import { type Check, eventually, expectSame, type Feature, get, ignoreGone, post, type Probe } from '../probe.ts';
import { pushPoint } from '../series.ts';

const VALUE = 42;
const TRIGGER = { name: 'high', type: 'GREATER_THAN', threshold: VALUE - 1, inertia: 0 };

const savedAlert = z.object({ id: z.number(), name: z.string(), createdDate: z.number() });

const expressionOf = ({ name }: Probe): string => `-10m:weir.smoke:value{run=${name}}:max`;

export function metricAlerts({ awaitsTick }: { awaitsTick: boolean }): Feature {
  const scheduled: Check = { claim: 'the minute tick evaluates the alert', run: awaitEvaluation };
  return {
    name: 'alerts',
    checks: [
      { claim: 'an alert is saved, with a trigger', run: saveAlert },
      { claim: 'a point is pushed and read, and fires the trigger in a backtest', run: backtest },
      ...(awaitsTick ? [scheduled] : []),
    ],
    async sweep(probe) {
      for (const { id } of await ownAlerts(probe)) await probe.api.delete(`/alerts/${id}`).catch(ignoreGone);
    },
  };
}

async function ownAlerts({ api, name }: Probe): Promise<z.infer<typeof savedAlert>[]> {
  const alerts = await get(api, '/alerts/meta', z.array(savedAlert), { alertname: name, shared: false });
  return alerts.filter((alert) => alert.name === name);
}

async function ownAlert(probe: Probe): Promise<z.infer<typeof savedAlert>> {
  const [alert] = await ownAlerts(probe);
  if (!alert) throw new Error('The saved alert is not listed.');
  return alert;
}

/** It has no notification, so it can tell nobody. */
async function saveAlert(probe: Probe): Promise<void> {
  const { api, name } = probe;
  const definition = { name, expression: expressionOf(probe), cronEntry: '* * * * *', enabled: false };
  const { id } = await post(api, '/alerts', definition, savedAlert);
  await api.post(`/alerts/${id}/triggers`, TRIGGER);
  const triggers = await get(api, `/alerts/${id}/triggers`, z.array(z.object({ threshold: z.number() })));
  expectSame("The alert's triggers", triggers, [{ threshold: TRIGGER.threshold }]);
}

async function backtest(probe: Probe): Promise<void> {
  const { api, name } = probe;
  // By the deployment's clock, which need not be this machine's.
  const { createdDate: time } = await ownAlert(probe);
  await pushPoint(api, { scope: 'weir.smoke', metric: 'value', tags: { run: name } }, time, VALUE);

  const expression = expressionOf(probe);
  const series = await get(api, '/metrics', z.array(z.object({ datapoints: z.unknown() })), { expression });
  expectSame('The series', series, [{ datapoints: { [time]: VALUE } }]);

  const trial = { expression, triggers: [TRIGGER], start: time, end: time + MINUTE_MS };
  const { events } = await post(
    api,
    '/alerts/backtest',
    trial,
    z.object({ events: z.array(z.object({ event: z.string() })) }),
  );
  expectSame("The backtest's events", events, [{ event: 'fired' }]);
}

async function awaitEvaluation(probe: Probe): Promise<void> {
  const { api } = probe;
  const { id } = await ownAlert(probe);
  await api.put(`/alerts/${id}`, { enabled: true });

  const history = z.array(z.object({ jobStatus: z.string(), message: z.string() }));
  await eventually(probe, async () => {
    const [run] = await get(api, `/history/job/${id}`, history, { limit: 1 });
    if (!run) return 'the alert has not run. Check the minute schedule and the function alert-engine.';
    if (run.jobStatus !== 'SUCCESS') throw new Error(`The evaluation failed: ${run.message}`);
    return undefined;
  });
}
