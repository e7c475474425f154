import { describe, expect, it } from 'vitest';
import type { AwsCall } from '../../local/aws/call.ts';
import { range } from '../support/schemas.ts';
import { Chaos, type ChaosOptions } from './chaos.ts';

const CALL: AwsCall = { service: 'dynamodb', operation: 'PutItem', input: {} };

describe('the fault injector', () => {
  it.each([
    ['throttled', { acknowledged: false, effects: 0 }],
    ['failed', { acknowledged: false, effects: 0 }],
    ['replyLost', { acknowledged: false, effects: 1 }],
    ['late', { acknowledged: false, effects: 1 }],
    ['delayed', { acknowledged: true, effects: 1 }],
  ])('makes a call %s', async (fault, expected) => {
    const chaos = new Chaos(1, { calls: { [fault]: 1 } });
    let effects = 0;
    const endpoint = chaos.options.intercept('any', async () => ({ status: 200, body: (effects += 1) }));

    const reply = await chaos.during(() => endpoint(CALL).catch(() => undefined));

    expect({ acknowledged: reply?.status === 200, effects }).toEqual(expected);
    expect((await endpoint(CALL)).status).toBe(200);
    expect(chaos.struck).toEqual({ [fault]: 1 });
  });

  async function arrivals(messages: ChaosOptions['messages'], wrap: (n: number) => object) {
    const chaos = new Chaos(1, { messages });
    const arrived: number[] = [];
    const deliver = chaos.options.deliver(async (_name, event) => {
      arrived.push(...JSON.stringify(event).match(/\d/g)!.map(Number));
    });
    await chaos.during(() => deliver('any', wrap(0)));
    for (const n of range(2, 1)) await deliver('any', wrap(n));
    return arrived;
  }

  it.each([
    ['records', (n: number) => ({ Records: [n] })],
    ['events', (n: number) => ({ source: 'weir', n })],
  ])('drops, repeats and reorders %s', async (_kind, wrap) => {
    expect(await arrivals({ dropped: 1 }, wrap)).toEqual([1, 2]);
    expect(await arrivals({ repeated: 1 }, wrap)).toEqual([0, 1, 0, 2]);
    expect(await arrivals({ reordered: 1 }, wrap)).toEqual([1, 0, 2]);
  });
});
