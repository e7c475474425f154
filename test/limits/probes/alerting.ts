import { randomUUID } from 'node:crypto';
import { episodesAfter, type Episodes, evaluateAlert } from '../../../functions/monitors/argus/running/evaluation.ts';
import { reportOf } from '../../../functions/monitors/argus/running/report.ts';
import { pack } from '../../../functions/platform/dynamodb/index.ts';
import { ALERT, MINUTE, NOTIFICATION, ok, push, pushCpu, TRIGGER } from '../../monitors/support.ts';
import type { Answer } from '../../support/http.ts';
import { range } from '../../support/schemas.ts';
import { START_TIME, type TestWeir } from '../../support/weir.ts';
import {
  addresses,
  allKept,
  counting,
  crowded,
  entries,
  type Item,
  names,
  noise,
  prepared,
  type Probes,
  reading,
  text,
} from '../probe.ts';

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

const paddedTo = (length: number) => `\${""?left_pad(${length}, "x")}`;

/** Chinese characters, since they let few notifications fill an alert. */
const noisyText = (length: number, seed: string) =>
  String.fromCharCode(
    ...new Uint16Array(Uint8Array.from(noise(2 * length, seed)).buffer).map((code) => 0x4e00 + (code % 0x4000)),
  );

async function fillAlert(bytes: number, weir: TestWeir) {
  const seeds = names(20);
  const bytesPerCharacter = pack(noisyText(10_000, '')).length / 10_000;
  const length = Math.round(bytes / seeds.length / bytesPerCharacter);
  const { id } = await ok(postAlert(weir));
  let answer: Answer | undefined;
  for (const name of seeds) {
    answer = await weir.post(`/alerts/${id}/notifications`, {
      ...NOTIFICATION,
      name,
      customText: noisyText(length, name),
    });
  }
  return answer;
}

/** Half of the series are firing already when the others begin. */
function followsAll(count: number) {
  const alert = {
    triggers: [{ id: 1, type: 'GREATER_THAN', threshold: 0, secondaryThreshold: 0, inertia: 0 } as const],
    notifications: [{ id: 2, cooldownPeriod: 0, triggersIds: [1] }],
  };
  const evaluate = (episodes: Episodes, hosts: number, now: number) => {
    const series = names(hosts).map((host) => ({
      scope: 's',
      metric: 'm',
      tags: { host },
      points: [{ time: now, value: 1 }],
    }));
    const moment = { now, dueAt: now, series, range: { start: now, end: now }, isSilenced: () => false };
    return episodesAfter(evaluateAlert(alert, episodes, moment).outcomes);
  };
  return evaluate(evaluate(new Map(), Math.floor(count / 2), 0), count, MINUTE).size === count;
}

/** A series costs 100 steps and one for each point. With 50 triggers, that is 500,000 for each evaluation. */
const examinePoints = prepared(
  (weir) => {
    const datapoints = Object.fromEntries(range(9900).map((ago) => [START_TIME - 600 * MINUTE - ago, 0]));
    return push(weir, { scope: 's', metric: 'dense', datapoints });
  },
  (steps, weir) =>
    weir.post('/alerts/backtest', {
      expression: '-1d:s:dense:none',
      triggers: Array(50).fill(TRIGGER),
      start: START_TIME - (steps / 500_000) * MINUTE,
    }),
);

function reportsWhole(length: number) {
  const evaluation = { findings: [], outcomes: [], hasData: true, overflow: 0 } as never;
  return reportOf(evaluation, { notes: [text(length)], sent: [] }, {} as never) === text(length);
}

async function listsAudit(bytes: number, weir: TestWeir) {
  const { id } = await ok(postAlert(weir));
  const message = text(20_000);
  const count = Math.round(bytes / message.length);
  const asMany = (item: Item) =>
    item.message ? Array<Item>(count).fill({ ...item, message: { S: message } }) : [item];
  return (await reading(weir, asMany, () => weir.get(`/audit/entity/${id}`))).body.length === count;
}

const postSilence = (weir: TestWeir, fields: object) =>
  weir.post('/weir/v1/silences', { endsAt: START_TIME + MINUTE, ...fields });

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
    async 'A name or subject, rendered'(n, weir) {
      const name = paddedTo(n);
      const parts = { alert: { name }, trigger: { name }, notification: { name, emailSubject: name } };
      const { alertName, triggerName, notificationName, emailSubject } = await ok(weir.post('/alerts/preview', parts));
      return allKept(...[alertName, triggerName, notificationName, emailSubject].map((each) => each === text(n)));
    },
    'A custom text, rendered': async (n, weir) =>
      (await ok(weir.post('/alerts/preview', { notification: { customText: paddedTo(n) } }))).customText === text(n),
    'An alert with its notifications, compressed': fillAlert,
    'Series firing or cooling down in an alert, for each link': followsAll,
    'Evaluations in a backtest': (n, weir) =>
      weir.post('/alerts/backtest', { ...ALERT, triggers: [TRIGGER], start: START_TIME - n * MINUTE }),
    async 'Events of a backtest'(n, weir) {
      // The value crosses the threshold every minute.
      const values = Object.fromEntries(range(n, 1).map((ago) => [-ago, (n - ago) % 2 === 0 ? 99 : 0]));
      await pushCpu(weir, values, `host-${n}`);
      const trial = { ...ALERT, expression: `-30s:shop:cpu{host=host-${n}}:max`, triggers: [TRIGGER] };
      return (await weir.post('/alerts/backtest', trial)).body.events.length === n;
    },
    'The report of one evaluation': reportsWhole,
    "A page of an alert's history or audit": listsAudit,
    'Examining points in a backtest': examinePoints,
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
};
