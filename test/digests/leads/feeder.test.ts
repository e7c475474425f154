import { describe, expect, it } from 'vitest';
import { pointInTime } from '../../support/point-in-time.ts';
import { range } from '../../support/schemas.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { changeSetting, refusing, register, sentLeads, subscribe, trigger } from '../support.ts';

const FEEDS = [
  { group: 'schemas', table: 'schemas', change: (weir: TestWeir, n: number) => register(weir, `s${n}`, `S${n}`) },
  { group: 'configs', table: 'settings', change: (weir: TestWeir, n: number) => changeSetting(weir, 'mail.rate', n) },
] as const;

describe.each(FEEDS)('after the table of $group is restored to an earlier time', ({ group, table, change }) => {
  let changes = 0;

  async function makeChanges(weir: TestWeir, count: number) {
    await weir.advance('1m');
    for (const _ of range(count)) await change(weir, (changes += 1));
    await weir.advance('1m');
  }

  it.each([
    { kept: 0, fresh: 1, isAwake: true },
    { kept: 2, fresh: 1, isAwake: true },
    { kept: 2, fresh: 4, isAwake: false },
    { kept: 3, fresh: 2, isAwake: false },
  ])('mails each new change and no kept one: %j', async ({ kept, fresh, isAwake }) => {
    const original = await startWeir();
    const id = await subscribe(original);
    await makeChanges(original, kept);
    const restore = await pointInTime(original, table);
    await makeChanges(original, 3);
    await trigger(original);

    const weir = await restore(original);
    if (!isAwake) weir.intercept(refusing((_call, name) => name.endsWith('-feeder')));
    await makeChanges(weir, fresh);
    weir.intercept(undefined);
    await weir.advance('1m');
    await weir.advance('7d');

    const expected = range(fresh, kept + 1).map((sequence) => `weir:${group}:${sequence}:r1`);
    expect(await sentLeads(weir, id)).toEqual([expect.any(Array), expected]);
  });

  it('tells the changes after a second restore from those after the first', async () => {
    let weir = await startWeir();
    const restore = await pointInTime(weir, table);
    await makeChanges(weir, 1);
    for (const _ of [1, 2]) await makeChanges((weir = await restore(weir)), 1);

    const ids = (await weir.get('/leads')).body.leads.map(({ id }) => id);
    expect(ids).toEqual([`weir:${group}:1:r2`, `weir:${group}:1:r1`, `weir:${group}:1`]);
  });
});
