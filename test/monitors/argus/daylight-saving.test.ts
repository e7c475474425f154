import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { createAlert, MINUTE, ok } from '../support.ts';

const timeZone = 'America/New_York';

async function runsOf(weir, { id }, change: number) {
  const history = await ok(weir.get(`/history/job/${id}?limit=100`));
  return history.map(({ creationTime }) => (creationTime - change) / MINUTE).reverse();
}

test.each([
  ['skipped', '2027-03-14T07:00:00Z', '30 2 * * *'],
  ['repeated', '2027-11-07T06:00:00Z', '30 1 * * *'],
])('a %s hour neither stops an every-minute alert nor drops or doubles a daily one', async (_, time, cronEntry) => {
  const change = Date.parse(time);
  const weir = await startWeir({ frozenAt: change - 60 * MINUTE });
  const daily = await createAlert(weir, { alert: { name: 'daily', cronEntry, timeZone } });
  await weir.advance('58m', '29m');
  const constant = await createAlert(weir, { alert: { timeZone } });
  await weir.advance('4m', '1m');
  expect(await runsOf(weir, constant, change)).toEqual([-1, 0, 1, 2]);
  await weir.advance('2h', '30m');
  expect(await runsOf(weir, daily, change)).toHaveLength(1);
});
