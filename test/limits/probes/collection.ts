/** Clusters that have more to say than Weir reads. */
import { apiVersionsV3, listGroupsV4 } from '@platformatic/kafka';
import { Link } from '../../../functions/kafka/client/link.ts';
import { readCommits } from '../../../functions/kafka/collect/commits.ts';
import { groupReadings } from '../../../functions/kafka/collect/groups.ts';
import { Memory } from '../../../functions/kafka/collect/memory.ts';
import { LATEST, type LookUp } from '../../../functions/kafka/collect/offsets.ts';
import { scrapeAll } from '../../../functions/kafka/collect/scraper.ts';
import { Findings } from '../../../functions/kafka/findings.ts';
import { listen } from '../../kafka/fake-broker.ts';
import { range } from '../../support/schemas.ts';
import { serve } from '../../support/server.ts';
import { allKept, names } from '../probe.ts';

const MIB = 1024 * 1024;

/** The sizes of the fewest parts, of at most `largest`, that make up `total`. The odd one comes first. */
function partsOf(total: number, largest: number) {
  const whole = Math.ceil(total / largest) - 1;
  return [total - whole * largest, ...Array<number>(whole).fill(largest)];
}

/** One sample, and then a comment. */
export async function readsScrape(bytes: number) {
  const sample = 'kafka_server_BrokerTopicMetrics_Count 1\n#';
  const filler = Buffer.alloc(MIB, 'x');
  const { url } = await serve((_request, response) => {
    response.write(sample);
    for (const size of partsOf(bytes - sample.length, MIB)) response.write(filler.subarray(0, size));
    response.end();
  });
  const visit = { runtime: {}, policy: { loopback: true, private: false } };
  const [scrape] = await scrapeAll(visit as never, { endpoints: [{ url }] }, [], new Findings());
  return scrape?.samples?.length === 1;
}

/** Zeros are an empty answer to ApiVersions, whatever their number. */
export async function receiveFromBroker(bytes: number) {
  const sizes = [MIB / 2, ...partsOf(bytes - MIB / 2, MIB)];
  const unsent = [...sizes];
  const { port } = await listen((socket) =>
    socket.on('data', (request: Buffer) => {
      const reply = Buffer.alloc(unsent.shift()!);
      reply.writeInt32BE(reply.length - 4);
      const correlationId = request.readInt32BE(8);
      reply.writeInt32BE(correlationId, 4);
      socket.write(reply);
    }),
  );
  const link = await new Link({ host: '127.0.0.1', port }, {}).open('127.0.0.1');
  try {
    for (const _size of sizes.slice(1)) await link.send(apiVersionsV3.api, 'weir', '0');
  } catch (error) {
    // The client itself knows only that the socket closed, which would be blamed on SASL or on Kafka's release.
    if (!String(error).includes('sent more than')) throw new RangeError('The limit is not named', { cause: error });
    throw error;
  } finally {
    link.close();
  }
}

/** Two brokers share the groups, since the limit is the cluster's. */
export async function readsGroups(count: number) {
  const listed = names(count).map((groupId) => ({ groupId, protocolType: 'consumer' }));
  const broker = (id: number) => ({
    send: (api: unknown, asked: { groupId: string }[]) =>
      api === listGroupsV4.api
        ? { errorCode: 0, groups: listed.filter((_, index) => index % 2 === id) }
        : { groups: asked.map(({ groupId }) => ({ groupId, errorCode: 0, topics: [] })) },
  });
  const findings = new Findings();
  const groups = await readCommits({ brokers: () => [{ id: 0 }, { id: 1 }], broker } as never, findings);
  return allKept(groups.length === count, findings.all.length === 0);
}

/** Each partition has one record, unread. One group has the last partition, and another all the rest. */
export async function findsLatencies(count: number) {
  const partitions = range(count).map((partitionIndex) => ({ partitionIndex, leaderId: 1 }));
  const commits = range(count).map((index) => ({ topic: 't', index, offset: 0 }));
  const groups = [
    { group: 'far', commits: commits.slice(0, -1) },
    { group: 'near', commits: commits.slice(-1) },
  ];
  const lookUp: LookUp = async (lookups) => lookups.map(({ time }) => ({ offset: time === LATEST ? 1 : 0, time: 0 }));
  const findings = new Findings();
  const topics = [{ name: 't', partitions }] as never;
  const readings = await groupReadings(groups, { topics, lookUp, memory: new Memory(), findings, now: 60_000 });
  const latencies = readings.filter(({ metric }) => metric === 'kafka.group:max_latency');
  return allKept(latencies.length === groups.length, findings.all.length === 0);
}
