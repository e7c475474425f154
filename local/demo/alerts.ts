/** Every message goes to the local mailbox. */
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../functions/platform/time.ts';
import type { Call } from './call.ts';
import { CLUSTER } from './traffic.ts';

export async function addKafkaAlerts(call: Call): Promise<void> {
  const add = async (trigger: object): Promise<string> =>
    (await call<{ guid: string }>('POST', '/2.0/alerts/triggers', { clusterId: CLUSTER, ...trigger })).guid;
  const lagOf = (group: string): object => ({ group, metric: 'CONSUMER_LAG', condition: 'GREATER_THAN' });

  const behind = await add({ name: 'Billing is behind', ...lagOf('billing'), longValue: 10_000 });
  const indexer = await add({ name: 'Search index is stale', ...lagOf('search-indexer'), longValue: 50_000 });
  const quiet = await add({
    name: 'Payments have stopped',
    topicSelector: { match: 'EQUALS', name: 'payments' },
    topicMetric: 'BYTES_IN',
    condition: 'LESS_THAN',
    longValue: 1000,
  });
  const offline = await add({
    name: 'Partitions are offline',
    brokerClusters: { brokerClusters: [CLUSTER] },
    brokerMetric: 'OFFLINE_TOPIC_PARTITIONS',
    condition: 'GREATER_THAN',
    longValue: 0,
  });

  for (const [name, address, triggerGuid] of [
    ['Tell the payments team', 'payments-oncall@example.com', [behind, quiet]],
    ['Tell the platform team', 'platform-oncall@example.com', [indexer, offline]],
  ]) {
    await call('POST', '/2.0/alerts/actions', {
      name,
      triggerGuid,
      email: { address },
      maxSendRate: 4,
      intervalMs: HOUR_MS,
    });
  }
  await call('POST', '/weir/v1/silences', {
    triggerGuid: indexer,
    durationMs: DAY_MS,
    comment: 'Reindexing the catalogue',
  });
}

export async function addMetricAlert(call: Call): Promise<void> {
  const { id } = await call<{ id: number }>('POST', '/alerts', {
    name: 'Checkout latency',
    expression: '-10m:checkout:latency_ms{host=*}:max',
    cronEntry: '* * * * *',
    ownerName: 'checkout-team',
    enabled: true,
    shared: true,
  });
  const triggers = await call<{ id: number }[]>('POST', `/alerts/${id}/triggers`, {
    name: 'Slow',
    type: 'GREATER_THAN',
    threshold: 500,
    inertia: 3 * MINUTE_MS,
  });
  await call('POST', `/alerts/${id}/notifications`, {
    name: 'Tell the checkout team',
    notifierName: 'email',
    subscriptions: ['checkout-oncall@example.com'],
    cooldownPeriod: HOUR_MS,
    customText: '${tag.host} takes ${triggerValue} ms to answer.',
    metricsToAnnotate: ['checkout:latency_ms'],
    triggersIds: triggers.map((trigger) => trigger.id),
  });
}

export async function addDigest(call: Call): Promise<void> {
  await call('POST', '/alert/create', {
    filter: 'Payment',
    recipient: 'payments-team@example.com',
    frequency: 'weekly',
  });
  await call('POST', '/leads', {
    name: 'Payment API version 1 retires next quarter',
    description: 'Producers should move to the payments topic.',
    link: 'https://wiki.example.com/payments/migration',
    source_group: 'announcements',
    source: 'platform-team',
  });
}
