import { Admin, Consumer, Producer, stringDeserializers, stringSerializers } from '@platformatic/kafka';
import type { Broker } from './broker.ts';

const clientOf = (broker: Broker) => ({
  clientId: 'test',
  bootstrapBrokers: [broker.address()],
  retries: 20,
  retryDelay: 250,
});

export async function createTopic(broker: Broker, topic: string, partitions = 1) {
  const admin = new Admin(clientOf(broker));
  await admin.createTopics({ topics: [topic], partitions, replicas: 1 }).finally(() => admin.close());
}

/** Writes a record of a kilobyte for each age, in milliseconds, to partition 0. */
export async function produce(broker: Broker, topic: string, ages: number[]) {
  const producer = new Producer({ ...clientOf(broker), serializers: stringSerializers });
  const messages = ages.map((age) => ({
    topic,
    partition: 0,
    value: 'x'.repeat(1000),
    timestamp: BigInt(Date.now() - age),
  }));
  await producer.send({ messages }).finally(() => producer.close());
}

/** Joins the group, reads and commits so many records, and stays a member until the result is called. */
export async function consume(
  broker: Broker,
  topic: string,
  groupId: string,
  count: number,
  protocol: 'classic' | 'consumer' = 'classic',
) {
  const options = { ...clientOf(broker), groupId, deserializers: stringDeserializers, maxWaitTime: 100 };
  const consumer = new Consumer(protocol === 'consumer' ? { ...options, groupProtocol: protocol } : options);
  const stream = await consumer.consume({
    topics: [topic],
    mode: 'committed',
    fallbackMode: 'earliest',
    autocommit: false,
  });
  const records = stream[Symbol.asyncIterator]();
  for (let read = 1; read < count; read += 1) await records.next();
  await (await records.next()).value.commit();
  return async () => {
    await records.return?.();
    await stream.close();
    await consumer.close();
  };
}
