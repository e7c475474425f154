import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { takingTurns } from '../../../local/data/turns.ts';
import { connectToDynamo } from '../../../local/dynamodb/index.ts';
import { digests, isMail, publish, subscribe } from '../../digests/support.ts';
import { serveEmbeddedDynamo, startInstances } from '../../support/shared-dynamo.ts';
import { START_TIME } from '../../support/weir.ts';

afterEach(() => void vi.useRealTimers());

describe('instances on one DynamoDB', () => {
  it("send a digest once when one's clock is moved while the other is sending it", async () => {
    // Keeps a turn from running out on a slow machine.
    vi.setSystemTime(Date.now());
    const [slow, fast] = await startInstances(2, await serveEmbeddedDynamo());
    await subscribe(slow);
    await publish(slow, 'first');
    let overtaking: Promise<number> | undefined;
    slow.intercept(async (call, next) => {
      if (isMail(call)) {
        overtaking = fast.advance('8d');
        // That the move waits can only be seen by its not ending.
        await Promise.race([overtaking, new Promise((resolve) => setTimeout(resolve, 1000))]);
      }
      return next(call);
    });
    await slow.advance('7d');

    expect(await overtaking).toBe(START_TIME + 8 * 86_400_000);
    expect([...(await digests(slow)), ...(await digests(fast))]).toHaveLength(1);
  });

  it('are not held up for ever by one that died in its turn', async () => {
    const endpoint = await serveEmbeddedDynamo();
    const [weir] = await startInstances(1, endpoint);
    const dynamo = connectToDynamo(endpoint);
    onTestFinished(() => dynamo.close());
    await new Promise<void>((begun) => void takingTurns(dynamo)(() => new Promise(() => begun())));
    vi.setSystemTime(Date.now() + 60_000);

    expect(await weir.advance('1s')).toBe(START_TIME + 1000);
  });
});
