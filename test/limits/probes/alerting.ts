import { randomUUID } from 'node:crypto';
import { MAX_BACKTEST_STEPS } from '../../../functions/monitors/argus/routes/trials.ts';
import { MAX_COMPONENTS, MAX_EPISODES, MAX_ITEM_BYTES } from '../../../functions/monitors/limits.ts';
import {
  ACTION,
  ALERT,
  EMAIL,
  LAG_TRIGGER,
  MINUTE,
  NOTIFICATION,
  ok,
  pushCpu,
  TRIGGER,
} from '../../monitors/support.ts';
import { range } from '../../support/schemas.ts';
import { START_TIME, type TestWeir } from '../../support/weir.ts';
import { counting, crowded, entries, names, type Probe, type Probes, text } from '../probe.ts';

const addresses = (count: number) => names(count).map((name) => `${name}@example.com`);
const postAlert = (weir: TestWeir, fields = {}) =>
  weir.post('/alerts', { ...ALERT, name: randomUUID(), enabled: false, ...fields });

function partsOfAlert(kind: string, part: object) {
  let id: number | undefined;
  return counting(async (weir, n) => {
    id ??= (await ok(postAlert(weir))).id;
    return weir.post(`/alerts/${id}/${kind}`, { ...part, name: `part ${n}` });
  });
}

const notificationWith = (make: (size: number) => object) => async (size: number, weir: TestWeir) =>
  weir.post(`/alerts/${(await ok(postAlert(weir))).id}/notifications`, { ...NOTIFICATION, ...make(size) });

const postSilence = (weir: TestWeir, fields: object) =>
  weir.post('/weir/v1/silences', { endsAt: START_TIME + MINUTE, ...fields });

const postTrigger = (weir: TestWeir, fields = {}) => weir.post('/2.0/alerts/triggers', { ...LAG_TRIGGER, ...fields });
const newTrigger = async (weir: TestWeir): Promise<string> => (await ok(postTrigger(weir))).guid;
const postAction = (weir: TestWeir, guid: string, fields = {}) =>
  weir.post('/2.0/alerts/actions', { ...ACTION, ...EMAIL, triggerGuid: [guid], ...fields });
const actionWith = (make: (size: number, guid: string) => object) => async (size: number, weir: TestWeir) => {
  const guid = await newTrigger(weir);
  return postAction(weir, guid, make(size, guid));
};

function actionsOfOneTrigger(): Probe {
  let guid: string | undefined;
  return counting(async (weir) => postAction(weir, (guid ??= await newTrigger(weir))));
}

export const ALERTING: Probes = {
  'Metric alerts': {
    'A name': (n, weir) => postAlert(weir, { name: text(n) }),
    'A schedule': (n, weir) => postAlert(weir, { cronEntry: '* * * * *'.padEnd(n) }),
    'Triggers of an alert': partsOfAlert('triggers', TRIGGER),
    'Notifications of an alert': partsOfAlert('notifications', NOTIFICATION),
    'Recipients of a notification': notificationWith((n) => ({ subscriptions: addresses(n) })),
    'One entry of `subscriptions`': notificationWith((n) => ({ subscriptions: ['a@example.com'.padEnd(n)] })),
    'Annotated metrics of a notification': notificationWith((n) => ({ metricsToAnnotate: names(n, 's:m').join() })),
    'One entry of `metricsToAnnotate`': notificationWith((n) => ({ metricsToAnnotate: ['s:m'.padEnd(n)] })),
    "A mail's subject": notificationWith((n) => ({ emailSubject: text(n) })),
    'A custom text': notificationWith((n) => ({ customText: text(n) })),
    'An alert with its notifications, compressed': MAX_ITEM_BYTES,
    'Series firing or cooling down in an alert, for each link': MAX_EPISODES,
    'Evaluations in a backtest': (n, weir) =>
      weir.post('/alerts/backtest', { ...ALERT, triggers: [TRIGGER], start: START_TIME - n * MINUTE }),
    async 'Events of a backtest'(n, weir) {
      // The value crosses the threshold every minute.
      const values = Object.fromEntries(range(n, 1).map((ago) => [-ago, (n - ago) % 2 === 0 ? 99 : 0]));
      await pushCpu(weir, values, `host-${n}`);
      const trial = { ...ALERT, expression: `-30s:shop:cpu{host=host-${n}}:max`, triggers: [TRIGGER] };
      return (await weir.post('/alerts/backtest', trial)).body.events.length === n;
    },
    'Examining points in a backtest': MAX_BACKTEST_STEPS,
    'Tags of the series in a preview': (n, weir) =>
      weir.post('/alerts/preview', { series: { scope: 's', metric: 'm', tags: entries(n) } }),
    'A page of alerts, or of what is firing': (n, weir) => weir.get(`/alerts/meta/user?pagesize=${n}`),
  },
  Silences: {
    Silences: crowded('the-crowd', (weir, comment) => postSilence(weir, { comment })),
    'The end of one, from now': (n, weir) => postSilence(weir, { endsAt: START_TIME + n }),
    Tags: (n, weir) => postSilence(weir, { tags: entries(n) }),
    'A comment': (n, weir) => postSilence(weir, { comment: text(n) }),
  },
  'Kafka alerts': {
    Triggers: crowded('crowd-of-triggers', (weir, name) => postTrigger(weir, { name })),
    Actions: crowded('crowd-of-actions', async (weir, name) => postAction(weir, await newTrigger(weir), { name })),
    'Actions of a trigger': actionsOfOneTrigger(),
    'Triggers of an action': actionWith((n, guid) => ({ triggerGuid: Array(n).fill(guid) })),
    'Clusters of a trigger': (n, weir) =>
      postTrigger(weir, { metric: null, brokerMetric: 'BYTES_IN', brokerClusters: { brokerClusters: names(n) } }),
    'Addresses of an action': actionWith((n) => ({ email: { address: addresses(n).join() } })),
    "A trigger's buffer": (lagMs, weir) => postTrigger(weir, { lagMs }),
    'The interval of a send rate': actionWith((intervalMs) => ({ intervalMs })),
    'Components of a trigger that fire at once, or in one window': MAX_COMPONENTS,
  },
};
