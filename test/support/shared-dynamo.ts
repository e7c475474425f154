import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { decodeCall, encodeReply } from '../../local/aws/call.ts';
import { openEmbeddedDynamo } from '../../local/dynamodb/index.ts';
import type { LocalOptions } from '../../local/index.ts';
import { scratchFolder, startWeir, type TestWeir } from './weir.ts';

/** An empty embedded DynamoDB on a loopback port. Gives its URL. */
export async function serveEmbeddedDynamo() {
  const dynamo = await openEmbeddedDynamo({ folder: scratchFolder(), now: Date.now });
  const server = createServer((request, response) => {
    void text(request).then(async (body) => {
      const { operation, input } = decodeCall({ path: '/', headers: request.headers }, body);
      const reply = encodeReply(await dynamo.call(operation, input));
      response.writeHead(reply.statusCode, reply.headers).end(reply.body);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(async () => {
    server.close().closeAllConnections();
    await dynamo.close();
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Instances that share their tables, as Lambda's do. */
export async function startInstances(count: number, dynamoEndpoint: string, options: Partial<LocalOptions> = {}) {
  const instances: TestWeir[] = [];
  while (instances.length < count) instances.push(await startWeir({ dynamoEndpoint, ...options }));
  return instances as [TestWeir, TestWeir, ...TestWeir[]];
}
