import { clusterBody } from '../../../functions/kafka/clusters/input.ts';
import { readSamples } from '../../../functions/kafka/collect/exposition.ts';
import { findStoreProblem } from '../../../functions/overrides/tls/stores.ts';
import { fakeBroker } from '../../kafka/fake-broker.ts';
import { putCluster } from '../../kafka/support.ts';
import { alter } from '../../overrides/support.ts';
import { CERTIFICATES } from '../../support/certificates.ts';
import type { TestWeir } from '../../support/weir.ts';
import { crowded, entries, names, type Probes, reading, text } from '../probe.ts';
import { findsLatencies, readsGroups, readsScrape, receiveFromBroker } from './collection.ts';

const clusterWith = (make: (size: number) => object) => (size: number, weir: TestWeir) =>
  weir.put('/weir/v1/clusters/c', make(size));

/** A cluster that names servers is only read, so that nothing connects to them. */
const isReadable = (make: (size: number) => object) => (size: number) => clusterBody.safeParse(make(size)).success;

const spread = (bytes: number) => Object.fromEntries(names(8).map((name) => [name, text(bytes / 8)]));
const passwords = (count: number, value = 'secret') =>
  Object.fromEntries(names(count).map((name) => [`listener.name.${name}.plain.sasl.jaas.config`, value]));

async function change(weir: TestWeir, entity: string, values: Record<string, string | null>) {
  await weir.put('/weir/v1/clusters/c', {});
  return alter(weir, `/v3/clusters/c/${entity}/configs`, values, { force: true });
}

async function listTopics(count: number, weir: TestWeir) {
  const { address } = await fakeBroker({ topics: Object.fromEntries(names(count).map((name) => [name, []])) });
  await putCluster(weir, `of-${count}`, { bootstrapServers: address });
  return weir.get(`/v3/clusters/of-${count}/topics/-/configs`);
}

export const KAFKA: Probes = {
  Clusters: {
    Clusters: crowded('the-crowd', (weir, id) => weir.put(`/weir/v1/clusters/${id}`, {})),
    'An ID': (n, weir) => weir.put(`/weir/v1/clusters/${text(n)}`, {}),
    'Bootstrap servers': isReadable((n) => ({ bootstrapServers: names(n).map((name) => `${name}.example:9092`) })),
    'Exporter endpoints': isReadable((n) => ({ prometheus: { endpoints: names(n).map((url) => ({ url })) } })),
    'CloudWatch topics': isReadable((n) => ({ cloudWatch: { clusterName: 'c', topics: names(n) } })),
    'A user name or password': clusterWith((n) => ({ sasl: { mechanism: 'PLAIN', username: 'u', password: text(n) } })),
    'Names in `staticConfig`': clusterWith((n) => ({ staticConfig: entries(n) })),
    'Passwords in `staticConfig`': clusterWith((n) => ({ staticConfig: passwords(n) })),
    'One such name': clusterWith((n) => ({ staticConfig: { [text(n)]: 'v' } })),
    'One value, certificate or key': clusterWith((n) => ({ staticConfig: { name: text(n) } })),
    'A definition without its secrets': clusterWith((n) => ({ staticConfig: spread(n) })),
    'The secrets of one save': clusterWith((n) => ({ staticConfig: passwords(40, 'é'.repeat(n / 80)) })),
    "A password's name in the vault, `cluster/ID/staticConfig.NAME`"(n, weir) {
      const name = `${'😀'.repeat(240)}password`;
      const id = text(n - Buffer.byteLength(`cluster//staticConfig.${name}`));
      return weir.put(`/weir/v1/clusters/${id}`, { staticConfig: { [name]: 'secret' } });
    },
    'A scrape': readsScrape,
    'A line of a scrape': (n) => readSamples('kafka_server_BrokerTopicMetrics_Count 1'.padEnd(n)).length === 1,
    'Data from one connection to a broker': receiveFromBroker,
    'Consumer groups': readsGroups,
    'Partitions in which groups are behind': findsLatencies,
  },
  Configs: {
    'Entries in a batch': (n, weir) => change(weir, 'topics/batch', entries(n)),
    'Passwords in a batch': (n, weir) => change(weir, 'brokers/0', passwords(n)),
    "A broker's ID": (n, weir) => change(weir, `brokers/${n}`, { name: 'v' }),
    'A name': (n, weir) => change(weir, 'topics/name', { [text(n)]: 'v' }),
    'A value': (n, weir) => change(weir, 'topics/value', { name: text(n) }),
    async "A broker's or topic's overrides, without passwords"(n, weir) {
      await change(weir, 'topics/full', { first: text(50_000), second: text(50_000) });
      return change(weir, 'topics/full', { third: text(n - 100_000) });
    },
    async 'A batch with its old values, without passwords'(n, weir) {
      await change(weir, 'topics/replaced', spread(64_000));
      return change(weir, 'topics/replaced', spread(n - 64_000));
    },
    'Brokers and topics of a cluster with overrides': (n, weir) =>
      reading(
        weir,
        (item) => [item.entities ? { ...item, entities: { N: `${n - 1}` } } : item],
        () => change(weir, 'topics/last', { name: 'v' }),
      ),
    'Brokers or topics in one list': listTopics,
    "Certificates in a key store's chain": (n) =>
      findStoreProblem({}, { chain: CERTIFICATES.ca.repeat(n) }, false) === undefined,
  },
};
