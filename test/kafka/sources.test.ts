import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SOURCES } from '../../functions/kafka/sources.ts';
import { KAFKA_METRICS } from '../../functions/monitors/kafka/catalogue.ts';
import { serve } from '../support/server.ts';
import { startWeir } from '../support/weir.ts';
import { fakeBroker } from './fake-broker.ts';
import { putCluster } from './support.ts';

describe('the sources of trigger metrics', () => {
  it('cover every metric, and the docs table each', () => {
    const metrics = Object.entries(KAFKA_METRICS).flatMap(([component, byName]) =>
      Object.keys(byName).map((name) => `kafka.${component}:${name.toLowerCase()}`),
    );
    expect(Object.keys(SOURCES).sort()).toEqual(metrics.sort());

    const sections = readFileSync('docs/clusters.md', 'utf8').split(/^\| `(?=kafka\.)/m);
    for (const [scope, metric] of metrics.map((name) => name.split(':'))) {
      expect(sections.find((section) => section.startsWith(scope!))).toContain(`\`${metric}\``);
    }
  });

  it('are checked when a trigger is saved', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker()]);
    const { port } = await serve((_, response) => response.end('kafka_server_brokertopicmetrics_bytesin_total 1'));
    const bootstrapServers = broker.address;
    async function warningOn(cluster: string, brokerMetric: string) {
      const trigger = { name: 'a', brokerClusters: { brokerClusters: [cluster] }, brokerMetric };
      const reply = await weir.post('/2.0/alerts/triggers', { ...trigger, condition: 'GREATER_THAN', longValue: 0 });
      expect(reply.status, reply.text).toBe(200);
      return /Weir does not collect \S+ from [^:]+: (.*?)\.( |$)/.exec(String(reply.body.warnings))?.[1];
    }
    expect(await warningOn('pushed', 'BYTES_IN')).toBeUndefined();

    await putCluster(weir, 'planned', {});
    await putCluster(weir, 'bare', { bootstrapServers });
    await putCluster(weir, 'msk', { bootstrapServers, cloudWatch: { clusterName: 'msk' } });
    await putCluster(weir, 'scraped', { bootstrapServers, prometheus: { port } });
    await weir.advance('1m');

    expect(await warningOn('bare', 'OFFLINE_TOPIC_PARTITIONS')).toBeUndefined();
    expect(await warningOn('bare', 'BYTES_IN')).toContain('needs prometheus or cloudWatch');
    expect(await warningOn('msk', 'BYTES_IN')).toBeUndefined();
    expect(await warningOn('msk', 'UNCLEAN_ELECTIONS')).toContain('needs prometheus in');
    expect(await warningOn('scraped', 'BYTES_IN')).toBeUndefined();
    expect(await warningOn('scraped', 'ZOOKEEPER_EXPIRES')).toBe('its exporters do not report it');
    expect(await warningOn('planned', 'OFFLINE_TOPIC_PARTITIONS')).toBe('it has no bootstrapServers');
    expect(await warningOn('生产', 'BYTES_IN')).toBe('there is no such cluster');
  });
});
