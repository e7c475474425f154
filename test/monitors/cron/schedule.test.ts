import { describe, expect, test } from 'vitest';
import { nextRuns, parseSchedule, ScheduleError } from '../../../functions/monitors/cron/index.ts';
import recorded from '../../conformance/alerts/cron.json' with { type: 'json' };

const FRIDAY = '2027-01-15T10:17:30Z';

const runs = (cron, count, from = FRIDAY, zone = 'UTC') =>
  nextRuns(parseSchedule(cron, zone), Date.parse(from), count).map((run) =>
    new Date(run).toISOString().replace('.000', ''),
  );

describe('recorded from Quartz', () => {
  test.each(recorded.cases.filter((entry) => !entry.error))('$cron in $zone from $from', (entry) => {
    expect(runs(entry.cron, 5, entry.from, entry.zone)).toEqual(entry.next);
  });

  test.each(recorded.cases.filter((entry) => entry.error))('refuses $cron', ({ cron }) => {
    expect(() => parseSchedule(cron)).toThrow(ScheduleError);
  });
});

test.each([
  ['* * * * *', '0 * * * * ?'],
  ['*/5 * * *', '0 */5 * * * ?'],
  ['0 9 15 * *', '0 0 9 15 * ?'],
  ['0 9 * * 1-5', '0 0 9 ? * SUN-THU'],
  ['0 9 ? * ?', '0 0 9 * * ?'],
  ['0 9 * * 6L 2028', '0 0 9 ? * 6L 2028'],
  ['0 0 1 1 * 2028-2030', '0 0 0 1 1 ? 2028,2029,2030'],
  [' 0 9 * january,Sept\tmonday ', '0 0 9 ? 1,9 2'],
  ['0 9 * JAN/3 MON-FRI/2', '0 0 9 ? 1,4,7,10 2,4,6'],
  ['*/10 * * * * ?', '0 * * * * ?'],
  ['30 5 9 * * ?', '0 5 9 * * ?'],
])('%s runs as %s does', (cron, quartz) => {
  expect(runs(cron, 60)).toEqual(runs(quartz, 60));
});

test('a month without the day that W or L counts from has no run', () => {
  expect(runs('0 0 31W * *', 3)).toEqual(['2027-01-29T00:00:00Z', '2027-03-31T00:00:00Z', '2027-05-31T00:00:00Z']);
  expect(runs('0 0 L-30 * *', 2)).toEqual(['2027-03-01T00:00:00Z', '2027-05-01T00:00:00Z']);
});

test('a zone may be a fixed offset', () => {
  expect(runs('0 9 * * *', 1, FRIDAY, 'GMT-02:30')).toEqual(['2027-01-15T11:30:00Z']);
});

describe('when the clocks change', () => {
  const [SPRING, AUTUMN] = ['2027-03-14T05:00:00Z', '2027-11-07T04:00:00Z'];
  const inNewYork = (cron, count, from) => runs(cron, count, from, 'America/New_York');

  test.each([
    ['* * * * *', 1, SPRING],
    ['* * * * *', 1, AUTUMN],
    ['*/5 0-6 * * *', 5, AUTUMN],
    ['30 * * * *', 60, SPRING],
    ['30 * * * *', 60, AUTUMN],
  ])('%s keeps its pace of %i minutes from %s', (cron, minutes, from) => {
    const times = inNewYork(cron, 300 / minutes, from).map(Date.parse);
    const gaps = times.slice(1).map((time, index) => time - times[index]!);
    expect(new Set(gaps)).toEqual(new Set([minutes * 60_000]));
  });

  test('a daily run in the skipped hour happens an hour later', () => {
    expect(inNewYork('30 2 * * *', 2, SPRING)).toEqual(['2027-03-14T07:30:00Z', '2027-03-15T06:30:00Z']);
  });

  test('a daily run in the repeated hour happens once', () => {
    expect(inNewYork('30 1 * * *', 2, AUTUMN)).toEqual(['2027-11-07T05:30:00Z', '2027-11-08T06:30:00Z']);
  });

  test('a yearly run finds the skipped hour from months away', () => {
    expect(inNewYork('30 2 * 3 SUN#2', 2, '2026-07-01')).toEqual(['2027-03-14T07:30:00Z', '2028-03-12T07:30:00Z']);
  });
});

test.each([
  ['60 0 0 * * ?', /second field: "60" is not a value from 0 to 59/],
  ['*/0 * * * *', /minute field: the step 0/],
  ['1,,2 * * * *', /minute field/],
  ['0 9-24 * * *', /hour field: "24"/],
  ['0 0 1W,15W * *', /day-of-month field/],
  ['0 0 1 JANX *', /month field: "JANX"/],
  ['0 0 * * 0', /day-of-week field: "0" is not a value from 1 \(SUN\) to 7 \(SAT\)/],
  ['0 0 * * 2#0', /day-of-week field/],
  ['0 0 1 * MON', /day-of-month and day-of-week/],
  ['0 0 0 * * *', /exactly one must be "\?"/],
  ['0 0 1 1 * 2200', /year field/],
  ['* * *', /4 to 7 fields, not 3/],
  ['0 0 0 * * ? * *', /4 to 7 fields, not 8/],
  [`${'1,'.repeat(500)}1 * * * *`, /at most 1000 characters/],
])('refusal %# names its cause', (cron, message) => {
  expect(() => parseSchedule(cron)).toThrow(message);
});

test.each(['Mars/Base', '', '+25:00', '__proto__'])('refuses the time zone "%s"', (zone) => {
  expect(() => parseSchedule('* * * * *', zone)).toThrow(/Unknown time zone/);
});
