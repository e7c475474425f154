import * as z from 'zod/mini';
import { HOUR_MS } from '../../../functions/platform/time.ts';
import { path } from '../../client.ts';
import { awaitDelivery, simulatorAddress, skipWithoutSender } from '../mail.ts';
import { eventually, expectSame, type Feature, get, ignoreGone, post, type Probe, Skip } from '../probe.ts';
import { pushPoint } from '../series.ts';

const TRIGGERS = '/2.0/alerts/triggers';
const ACTIONS = '/2.0/alerts/actions';
const SILENCES = '/weir/v1/silences';

const saved = z.object({ guid: z.string(), name: z.string() });
const silence = z.object({ id: z.string(), comment: z.string(), startsAt: z.iso.datetime() });
const firings = z.array(z.object({ name: z.string(), silenced: z.boolean() }));

export function kafkaAlerts({ mailTo }: { mailTo?: string }): Feature {
  return {
    name: 'triggers',
    checks: [
      { claim: 'a Kafka trigger is saved with an action and a silence', run: (probe) => setUp(probe, mailTo) },
      { claim: 'it fires on pushed lag, silenced until the silence ends', run: watchFiring },
      { claim: `the action's test message is mailed to ${mailTo ?? "SES's simulator"}`, run: sendTestMessage },
    ],
    async sweep(probe) {
      await endSilences(probe);
      for (const route of [ACTIONS, TRIGGERS]) {
        for (const guid of await ownIn(probe, route)) await probe.api.delete(route + path`/${guid}`).catch(ignoreGone);
      }
    },
  };
}

async function ownIn({ api, name }: Probe, route: string): Promise<string[]> {
  return (await get(api, route, z.array(saved))).filter((each) => each.name === name).map(({ guid }) => guid);
}

async function endSilences({ api, name }: Probe): Promise<void> {
  for (const { id, comment } of await get(api, SILENCES, z.array(silence))) {
    if (comment === name) await api.delete(SILENCES + path`/${id}`).catch(ignoreGone);
  }
}

async function setUp(probe: Probe, address = simulatorAddress(probe)): Promise<void> {
  const { api, name } = probe;
  // No lag at all, so that the point sets off nobody's alert on every group.
  const rule = { clusterId: name, group: name, metric: 'CONSUMER_LAG', condition: 'EQUAL', longValue: 0 };
  const { guid } = await post(api, TRIGGERS, { name, ...rule }, saved);
  const { startsAt } = await post(api, SILENCES, { triggerGuid: guid, durationMs: HOUR_MS, comment: name }, silence);
  const lag = { scope: 'kafka.group', metric: 'consumer_lag', tags: { cluster: name, group: name } };
  await pushPoint(api, lag, Date.parse(startsAt), 0);

  // Saving an action first checks what has been pushed, which spares waiting for the minute tick.
  const email = { address, subject: name };
  await post(api, ACTIONS, { name, enabled: false, triggerGuid: [guid], maxSendRate: 1, email }, saved);
}

async function watchFiring(probe: Probe): Promise<void> {
  const { api, name } = probe;
  const { paused } = await get(api, '/2.0/alerts/pause', z.object({ paused: z.boolean() }));
  if (paused) throw new Skip('actions are paused');

  const ownFirings = async (): Promise<z.infer<typeof firings>> =>
    (await get(api, '/weir/v1/firing', firings)).filter((firing) => firing.name === name);
  await eventually(probe, async () =>
    (await ownFirings()).length > 0 ? undefined : 'the trigger has not fired. Check the function alert-engine.',
  );
  expectSame('The firings during the silence', await ownFirings(), [{ name, silenced: true }]);
  await endSilences(probe);
  expectSame('The firings after the silence', await ownFirings(), [{ name, silenced: false }]);
}

async function sendTestMessage(probe: Probe): Promise<void> {
  await skipWithoutSender(probe);
  const [guid] = await ownIn(probe, ACTIONS);
  if (guid === undefined) throw new Error('The saved action is not listed.');
  const queued = z.object({ deliveries: z.array(z.string()).check(z.minLength(1)) });
  const { deliveries } = await post(probe.api, ACTIONS + path`/${guid}/test`, undefined, queued);
  for (const id of deliveries) await awaitDelivery(probe, id);
}
