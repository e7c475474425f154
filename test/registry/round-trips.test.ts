import { describe, expect, it } from 'vitest';
import { range, record, register } from '../support/schemas.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';

const ORDER = record('Order', 'id');

async function callsDuring(weir: TestWeir, work: () => Promise<unknown>) {
  const total = async () =>
    Object.entries<number>((await weir.get('/_local/calls?function=registry')).body)
      .filter(([name]) => name.startsWith('dynamodb:'))
      .reduce((sum, [, count]) => sum + count, 0);
  const before = await total();
  await work();
  return (await total()) - before;
}

/** The longest chain of calls in which each starts after the one before has ended. */
async function sequenceDuring(weir: TestWeir, work: () => Promise<unknown>) {
  let longest = 0;
  weir.intercept(async (call, next, name) => {
    if (name !== 'registry') return next(call);
    const length = longest + 1;
    // Gives calls that were started together time to leave together, as a network would.
    await new Promise(setImmediate);
    const reply = await next(call);
    longest = Math.max(longest, length);
    return reply;
  });
  await work();
  weir.intercept(undefined);
  return longest;
}

describe('round trips to DynamoDB on a warm instance', () => {
  async function warm() {
    let now = 0;
    const weir = await startWeir({ elapsed: () => now });
    await register(weir, 'orders', ORDER);
    return { weir, wait: (ms: number) => (now += ms) };
  }

  it('by ID: none, but for one check a second', async () => {
    const { weir, wait } = await warm();
    const read = async () => {
      for (const path of ['/schemas/ids/1', '/schemas/ids/1?subject=orders', '/schemas/ids/1/schema']) {
        expect((await weir.get(path)).status).toBe(200);
      }
    };

    expect(await callsDuring(weir, read)).toBe(0);
    wait(999);
    expect(await callsDuring(weir, read)).toBe(0);
    wait(1);
    expect(await callsDuring(weir, read)).toBe(1);
  });

  it('latest, lookup, a compatibility test and a repeated registration: one each', async () => {
    const { weir } = await warm();

    expect(await callsDuring(weir, () => weir.get('/subjects/orders/versions/latest'))).toBe(1);
    expect(await callsDuring(weir, () => weir.post('/subjects/orders', { schema: ORDER }))).toBe(1);
    expect(await callsDuring(weir, () => weir.post('/compatibility/subjects/orders/versions', { schema: ORDER }))).toBe(
      1,
    );
    expect(await callsDuring(weir, () => register(weir, 'orders', ORDER))).toBe(1);
  });

  it('a new version: at most four in sequence, in a subject that is new, cached or never read', async () => {
    let { weir } = await warm();
    for (const i of range(30)) await register(weir, `other-${i}`, record('Order', `other${i}`));
    weir = await weir.restart();
    await register(weir, 'warm-up', record('WarmUp'));

    for (const [subject, schema] of [
      ['orders', record('Order', 'id', 'region')],
      ['orders', record('Order', 'id', 'region', 'note')],
      ['new', record('New')],
      ['other-3', record('Order', 'other4')],
    ] as const) {
      expect(await sequenceDuring(weir, () => register(weir, subject, schema)), schema).toBeLessThanOrEqual(4);
    }
  });

  it("a cold transitive check fetches the versions' references together", async () => {
    let { weir } = await warm();
    for (const version of range(21, 1)) {
      await register(weir, 'part', record('Part', `p${version}`));
      await register(weir, 'whole', record('Whole'), { references: [{ name: 'Part', subject: 'part', version }] });
    }
    await weir.put('/config/whole', { compatibility: 'FULL_TRANSITIVE' });
    weir = await weir.restart();
    const test = async () => {
      const { body } = await weir.post('/compatibility/subjects/whole/versions', { schema: record('Whole') });
      expect(body).toEqual({ is_compatible: true });
    };

    expect(await sequenceDuring(weir, test)).toBeLessThan(21);
  });

  it('a cold read costs no more in a subject with many versions than in one with few', async () => {
    let { weir } = await warm();
    for (const i of range(80)) await register(weir, 'long', record('Order', `f${i}`));
    const coldUnits = async (path: string) => {
      weir = await weir.restart();
      expect((await weir.get(path)).status).toBe(200);
      return (await weir.get('/_local/calls?function=registry')).body.readUnits;
    };

    expect(await coldUnits('/subjects/long/versions/latest')).toBe(await coldUnits('/subjects/orders/versions/latest'));
    expect(await coldUnits('/schemas/ids/40')).toBe(await coldUnits('/schemas/ids/1'));
  });
});
