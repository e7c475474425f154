import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextRuns, parseSchedule } from '../../../functions/monitors/cron/index.ts';
import { seeded } from '../../support/seeds.ts';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const someOf = (count) => fc.oneof(fc.constant(upTo(count)), fc.subarray(upTo(count), { minLength: 1 }));

/** Every minute of four days around a change of the clocks, with the local times that it stands for. */
function readClocks(zone, middle) {
  const format = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'short' });
  const seen = new Set<number>();
  const minutes = upTo(4 * 24 * 60).map((index) => {
    const time = Date.parse(middle) - 2 * DAY + index * MINUTE;
    const local = Date.parse(`${format.format(time).replace(' ', 'T')}Z`);
    const isRepeat = seen.has(local);
    seen.add(local);
    return { time, local, isRepeat };
  });
  const firstOffset = minutes[0]!.local - minutes[0]!.time;
  const skipped = minutes
    .map(({ time }) => ({ time, local: time + firstOffset, isRepeat: false }))
    .filter(({ local }) => !seen.has(local) && local < minutes.at(-1)!.local);
  return [...minutes, ...skipped].sort((a, b) => a.time - b.time);
}

test.each([
  ['America/New_York', '2027-03-14'],
  ['America/New_York', '2027-11-07'],
  ['Australia/Lord_Howe', '2027-04-04'],
  ['Australia/Lord_Howe', '2027-10-03'],
  ['America/Santiago', '2022-04-03'],
  ['America/Santiago', '2022-09-11'],
  ['Antarctica/Troll', '2027-10-31'],
  ['Asia/Kathmandu', '2027-12-31'],
])('agrees with a scan of every minute in %s around %s', (zone, middle) => {
  const clocks = readClocks(zone, middle);
  const minutesField = fc.oneof(
    fc.nat(59).map((minute) => [minute]),
    someOf(60),
  );

  const property = fc.property(minutesField, someOf(24), someOf(7), fc.nat(2 * DAY), (minutes, hours, days, delay) => {
    const [from, until] = [clocks[0]!.time + delay, clocks.at(-1)!.time];
    const isFrequent = hours.length === 24 || minutes.length > 1;
    const matching = clocks.filter(({ time, local, isRepeat }) => {
      const date = new Date(local);
      if (time <= from || (isRepeat && !isFrequent)) return false;
      return (
        minutes.includes(date.getUTCMinutes()) && hours.includes(date.getUTCHours()) && days.includes(date.getUTCDay())
      );
    });
    const expected = [...new Set(matching.map(({ time }) => time))];

    const schedule = parseSchedule(`${minutes.join()} ${hours.join()} * * ${days.map((day) => day + 1).join()}`, zone);
    const actual = nextRuns(schedule, from, expected.length + 1);
    expect(actual.pop()).toBeGreaterThan(until);
    expect(actual).toEqual(expected);
  });
  fc.assert(property, seeded(25));
});

test('L, W and # agree with a scan of every day', () => {
  const isWorkday = (date) => date.getUTCDay() % 6 !== 0;
  const nearestWorkday = (month, target) =>
    target && month.filter(isWorkday).sort((a, b) => Math.abs(a - target) - Math.abs(b - target))[0];
  const falling = (month, weekday) => month.filter((date) => date.getUTCDay() + 1 === weekday);
  const [day, weekday] = [fc.integer({ min: 1, max: 30 }), fc.integer({ min: 1, max: 7 })];
  const rules = fc.oneof(
    day.map((n) => ({ fields: `L-${n} * ?`, pick: (month) => month.at(-1 - n) })),
    day.map((n) => ({ fields: `L-${n}W * ?`, pick: (month) => nearestWorkday(month, month.at(-1 - n)) })),
    day.map((n) => ({ fields: `${n}W * ?`, pick: (month) => nearestWorkday(month, month[n - 1]) })),
    weekday.map((n) => ({ fields: `? * ${n}L`, pick: (month) => falling(month, n).at(-1) })),
    fc
      .tuple(weekday, fc.nat(4))
      .map(([n, i]) => ({ fields: `? * ${n}#${i + 1}`, pick: (month) => falling(month, n)[i] })),
  );

  const property = fc.property(rules, fc.integer({ min: 1971, max: 2199 }), ({ fields, pick }, year) => {
    const dates = upTo(366).map((index) => new Date(Date.UTC(year, 0, index + 1, 12)));
    const expected = upTo(12)
      .map((month) => dates.filter((date) => date.getUTCFullYear() === year && date.getUTCMonth() === month))
      .flatMap((month) => pick(month)?.getTime() ?? []);
    expect(nextRuns(parseSchedule(`0 0 12 ${fields} ${year}`), HOUR, 13)).toEqual(expected);
  });
  fc.assert(property, seeded(200));
});
