import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { createServer as createTlsServer, type TlsOptions } from 'node:tls';
import { Reader, Writer } from '@platformatic/kafka';
import { onTestFinished } from 'vitest';

/** A TCP or TLS server on a free loopback port. It stops when the test ends. */
export async function listen(onSocket: (socket: Socket) => void, tls?: TlsOptions) {
  const sockets = new Set<Socket>();
  const accept = (socket: Socket) => {
    sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
    onSocket(socket);
  };
  const server = tls ? createTlsServer(tls, accept) : createServer(accept);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  return { server, sockets, port, address: `127.0.0.1:${port}`, stop };
}

export interface FakePartition {
  leader: number;
  epoch?: number;
  replicas: number[];
  isr: number[];
}

export interface FakeCluster {
  /** All of them advertise the one port. */
  brokerIds: number[];
  topics: Record<string, FakePartition[]>;
  /** How it answers a change of configuration. `hang-up` closes the connection. */
  onAlter?: { code: number; message: string } | 'hang-up';
  /** Each SASL message that it was sent. It accepts them all. */
  logins: string[];
  /** How often it was asked for its groups, which only a collection or a connection test does. */
  groupListings: number;
}

const [METADATA, LIST_GROUPS, HANDSHAKE, VERSIONS, DESCRIBE_CONFIGS, AUTHENTICATE, ALTER] = [3, 16, 17, 18, 32, 36, 44];

/** As much of a Kafka cluster as shows what one real broker cannot: several brokers, lost replicas, and MSK's login. */
export async function fakeBroker(given: Partial<FakeCluster> = {}, tls?: TlsOptions) {
  const cluster: FakeCluster = { brokerIds: [1], topics: {}, logins: [], groupListings: 0, ...given };
  const listener = await listen((socket) => {
    let pending = Buffer.alloc(0);
    socket.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 4 && pending.length >= 4 + pending.readInt32BE()) {
        const end = 4 + pending.readInt32BE();
        const reply = answer(Reader.from(pending.subarray(4, end)), cluster, socket.localPort!);
        pending = pending.subarray(end);
        if (reply) socket.write(reply.prependLength().buffer);
        else socket.destroy();
      }
    });
  }, tls);
  return { ...listener, cluster };
}

function answer(request: Reader, cluster: FakeCluster, port: number) {
  const key = request.readInt16();
  const reply = Writer.create().appendInt32(request.skip(2).readInt32());
  request.readString(false);
  if (key === HANDSHAKE) return reply.appendInt16(0).appendInt32(0);
  if (key === VERSIONS) return reply.appendInt16(0).appendArray([], nothing).appendInt32(0).appendTaggedFields();

  reply.appendTaggedFields();
  if (key === AUTHENTICATE) {
    cluster.logins.push(request.skip(1).readBytes().toString());
    return reply.appendInt16(0).appendString(null).appendBytes(Buffer.alloc(0)).appendInt64(0n).appendTaggedFields();
  }
  const throttleMs = 0;
  reply.appendInt32(throttleMs);
  if (key === METADATA) return appendMetadata(reply, cluster, port);
  if (key === LIST_GROUPS) {
    cluster.groupListings += 1;
    return reply.appendInt16(0).appendArray([], nothing).appendTaggedFields();
  }
  if (key === DESCRIBE_CONFIGS) return reply.appendArray([], nothing).appendTaggedFields();
  if (key !== ALTER || cluster.onAlter === 'hang-up') return undefined;
  return reply.appendArray(cluster.onAlter ? [cluster.onAlter] : [], (w, { code, message }) => {
    w.appendInt16(code).appendString(message).appendInt8(4).appendString('');
  });
}

const nothing = () => undefined;
const appendIds = (writer: Writer, ids: number[]) => writer.appendArray(ids, (w, id) => w.appendInt32(id), true, false);

function appendMetadata(reply: Writer, { brokerIds, topics }: FakeCluster, port: number) {
  const appendPartition = (w: Writer, { leader, epoch = 0, replicas, isr }: FakePartition, index: number) => {
    const leaderNotAvailable = 5;
    w.appendInt16(leader < 0 ? leaderNotAvailable : 0)
      .appendInt32(index)
      .appendInt32(leader)
      .appendInt32(epoch);
    for (const ids of [replicas, isr, []]) appendIds(w, ids);
  };
  return reply
    .appendArray(brokerIds, (w, id) => w.appendInt32(id).appendString('127.0.0.1').appendInt32(port).appendString(null))
    .appendString('fake-cluster')
    .appendInt32(brokerIds[0] ?? -1)
    .appendArray(Object.entries(topics), (w, [name, partitions]) => {
      w.appendInt16(0).appendString(name).appendBoolean(false).appendArray(partitions, appendPartition).appendInt32(0);
    })
    .appendInt32(0)
    .appendTaggedFields();
}
