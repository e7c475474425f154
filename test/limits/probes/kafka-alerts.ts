import { observe, type Rules } from '../../../functions/monitors/engine/watch.ts';
import {
  ACTION,
  createPair,
  EMAIL,
  LAG_TRIGGER,
  MINUTE,
  ok,
  push,
  seriesOf,
  TOPIC_TRIGGER,
} from '../../monitors/support.ts';
import { range } from '../../support/schemas.ts';
import { START_TIME, startWeir, type TestWeir } from '../../support/weir.ts';
import {
  addresses,
  counting,
  crowded,
  type Item,
  names,
  packedAs,
  type Probe,
  type Probes,
  reading,
} from '../probe.ts';

const RULES: Rules = { condition: { type: 'GREATER_THAN', threshold: 0 }, bufferMs: 0, vanishMs: MINUTE, resumedAt: 0 };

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

function breachAt(window: number, key: string) {
  return { key, tags: {}, window, points: [{ time: window, value: 1 }], arrivedAt: 0 };
}

/** Each breaches in a window of its own, so that no window is full. A component that has vanished takes no room. */
function observeBreaches(count: number, rules: Rules) {
  const gone = { key: 'gone', tags: {}, since: 0, latest: breachAt(0, 'gone'), vanished: true };
  const readings = names(count).map((key, index) => breachAt(index * MINUTE, key));
  return observe({ problems: [gone], buffered: [] }, readings, rules, () => false, 0);
}

function followsComponents(count: number) {
  const { watch, events } = observeBreaches(count, RULES);
  if (events.length !== count) throw new RangeError(`Only ${events.length} of ${count} components fired`);
  return watch.problems.filter(({ vanished }) => !vanished).length === count;
}

/** The last two arrive together, when the window's item says that all the others have fired. */
async function firesInOneWindow(count: number) {
  const weir = await startWeir();
  await ok(weir.post('/2.0/alerts/triggers', TOPIC_TRIGGER));
  const breach = async (...topics: string[]) => {
    await push(
      weir,
      ...topics.map((topic) => seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic }, { 0: 500 })),
    );
    await weir.settle();
  };
  await breach('orders-first');
  const crowd = (item: Item) => [item.components ? { ...item, components: packedAs(names(count - 2)) } : item];
  await reading(weir, crowd, () => breach('orders-a', 'orders-b'));
  return (await ok(weir.get('/weir/v1/firing'))).length === 3;
}

/** One run of an action, read as many that are a millisecond apart. */
async function listsHistory(bytes: number) {
  const weir = await startWeir();
  await createPair(weir, TOPIC_TRIGGER);
  await push(weir, seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: 'orders' }, { 0: 500 }));
  await weir.settle();
  const count = Math.round(bytes / (await weir.get('/2.0/alerts/history')).text.length);
  const asMany = (item: Item) =>
    item.run ? range(count).map((ms) => ({ ...item, at: { N: `${START_TIME - ms}` } })) : [item];
  return (await reading(weir, asMany, () => weir.get(`/2.0/alerts/history?limit=${count}`))).body.length === count;
}

export const KAFKA_ALERTS: Probes = {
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
    'Firing components of a trigger that are followed': followsComponents,
    'Components of a trigger that fire in one window': firesInOneWindow,
    "Windows of components in a trigger's buffer": (n) =>
      observeBreaches(n, { ...RULES, bufferMs: MINUTE }).watch.buffered.length === n,
    'A page of history': listsHistory,
  },
};
