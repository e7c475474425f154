import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Context } from 'aws-lambda';
import { expect, it, onTestFinished } from 'vitest';
import { createHandler } from '../../../functions/delivery/sender.lambda.ts';
import { environmentOf, FUNCTIONS } from '../../../lib/topology/index.ts';
import { tableNameOf } from '../../../local/addresses.ts';
import { decodeCall, encodeReply } from '../../../local/aws/call.ts';
import { isMail, refusing } from '../../digests/support.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { delivery, notify, runtimeOf } from '../support.ts';

/** Takes the place of Weir's own sender, and reaches the stand-ins for AWS over real connections. */
async function senderOverSockets(weir: TestWeir) {
  const [used, dead] = [new Set<Socket>(), new Set<Socket>()];
  const server = createServer((request, response) => {
    void text(request).then(async (body) => {
      const call = decodeCall({ path: request.url!, headers: request.headers }, body);
      if (dead.has(request.socket)) return request.socket.destroy();
      if (isMail(call)) used.add(request.socket);
      const reply = encodeReply(await weir.local.host.aws(call));
      return response.writeHead(reply.statusCode, reply.headers).end(reply.body);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  weir.intercept(refusing((_call, name) => name === 'outbox-sender'));

  const url = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const any = () => 'any';
  const env = environmentOf(FUNCTIONS['outbox-sender'], {
    queueUrl: any,
    secretId: any,
    eventBus: any,
    mailConfigurationSet: any,
    table: tableNameOf,
    staticSettings: () => JSON.stringify({ 'mail.sender': 'weir@example.com', 'mail.rate': '0' }),
  });
  const runtime = runtimeOf(weir);
  const aws = { ...runtime.aws, endpointProvider: () => ({ url }), requestHandler: {} };
  const handler = createHandler({ ...runtime, env, aws });
  return {
    invoke: () => handler({ schedule: 'minute' }, { getRemainingTimeInMillis: () => 120_000 } as Context),
    /** SES drops its connections, and the sender does not notice. */
    freeze: () => used.forEach((socket) => dead.add(socket)),
  };
}

it('sends at the first attempt after Lambda has had the sender frozen', async () => {
  const weir = await startWeir();
  const sender = await senderOverSockets(weir);

  for (const subject of ['before', 'after']) {
    const content = { subject, text: '.', html: '.' };
    const [id] = await notify(weir, { channel: 'mail', to: 'ada@example.com', content });
    await sender.invoke();
    expect(await delivery(weir, id)).toMatchObject({ state: 'sent', attemptCount: 1 });
    sender.freeze();
  }
  expect((await weir.mail()).map(({ subject }) => subject)).toEqual(['before', 'after']);
});
