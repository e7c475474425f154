import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { describe, onTestFinished, vi } from 'vitest';
import { testConcurrency } from '../../registry/concurrency-suite.ts';

/** A second implementation of DynamoDB, so that nothing rests on a habit of the embedded one. */
async function startDynoxide() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');

  const child = spawn('dynoxide', ['--host', '127.0.0.1', '--port', `${port}`], { stdio: 'ignore' });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'spawn');
  await vi.waitFor(
    async () => {
      const socket = connect(port, '127.0.0.1');
      await once(socket, 'connect');
      socket.destroy();
    },
    { timeout: 20_000 },
  );
  return `http://127.0.0.1:${port}`;
}

describe('several instances on dynoxide', () => {
  testConcurrency(startDynoxide);
});
