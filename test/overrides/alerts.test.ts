import { expect, it } from 'vitest';
import { putCluster } from '../kafka/support.ts';
import { createPair, push, seriesOf, TOPIC_TRIGGER } from '../monitors/support.ts';
import { set, startWithCluster, TOPIC } from './support.ts';

it("an alert about a topic lists that topic's changes of the past hour, and no others", async () => {
  const weir = await startWithCluster();
  await putCluster(weir, 'other', {});
  await set(weir, TOPIC, { 'segment.ms': '1' });
  await weir.settle();
  await weir.advance('61m');
  await set(weir, TOPIC, { 'retention.ms': '1000' });
  await set(weir, '/v3/clusters/c/topics/payments/configs', { 'flush.ms': '1' });
  await set(weir, '/v3/clusters/other/topics/orders/configs', { 'flush.ms': '1' });
  await weir.settle();

  await createPair(weir, { ...TOPIC_TRIGGER, clusterId: 'c' });
  await push(weir, seriesOf('kafka.topic:bytes_in', { cluster: 'c', topic: 'orders' }, { 61: 500 }));
  const [mail] = await weir.mail();
  expect(mail?.text).toContain('retention.ms set to 1000 (by local)');
  expect(mail?.text).not.toMatch(/segment\.ms|flush\.ms/);
});
