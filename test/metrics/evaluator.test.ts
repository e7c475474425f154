import { expect, test } from 'vitest';
import {
  Evaluator,
  identityOf,
  parseExpression,
  QueryLimitError,
  writeAnnotations,
  writeSeries,
} from '../../functions/metrics/index.ts';
import { READS_SERIES, WRITES_SERIES } from '../../lib/topology/functions/series-access.ts';
import { START_TIME } from '../support/weir.ts';
import { startSeriesOnly } from './as-function.ts';
import { fleet, item, MINUTE, ORIGIN, pathFor, push, read, times } from './support.ts';

const valuesIn = (outcome) => outcome.value.flatMap(({ points }) => points.map(({ value }) => value));

const evaluateAll = (evaluator: Evaluator, texts: string[]) =>
  Promise.allSettled(texts.map((text) => evaluator.evaluate(parseExpression(text), START_TIME)));

test('many expressions share their reads: two calls for each 256 series', async () => {
  const { weir, runtimeWith, calls } = await startSeriesOnly();
  await push(
    weir,
    fleet(1024, ORIGIN, (i) => -i - 1),
  );
  await push(weir, fleet(1024, START_TIME));
  const evaluator = new Evaluator(runtimeWith(READS_SERIES));
  const since = (start: string) => times(1024, (i) => `${start}:shop:load{host=h${i}}:max`);

  const long = await evaluateAll(evaluator, since('-1h'));
  const short = await evaluateAll(evaluator, since('-5m'));

  expect(long.map(valuesIn)).toEqual(times(1024, (i) => [-i - 1, i]));
  expect(short.map(valuesIn)).toEqual(times(1024, (i) => [i]));
  // The other two queries are for the settings and the rosters.
  expect(calls()).toMatchObject({ 'dynamodb:GetItem': 4, 'dynamodb:Query': 4 + 2 });
});

test('series that were pushed one by one cost about a call each', async () => {
  const { runtimeWith, calls } = await startSeriesOnly();
  const writer = runtimeWith(WRITES_SERIES);
  const seriesOf = (i: number) => ({
    scope: 's',
    metric: 'm',
    tags: { host: `h${i}` },
    points: [{ time: ORIGIN, value: i }],
  });
  await Promise.all(times(150, (i) => writeSeries(writer, [seriesOf(i)])));

  const expressions = times(150, (i) => `-1h:s:m{host=h${i}}:max`);
  const outcomes = await evaluateAll(new Evaluator(runtimeWith(READS_SERIES)), expressions);

  expect(outcomes.map(valuesIn)).toEqual(times(150, (i) => [i]));
  expect(calls()['dynamodb:Query']).toBeLessThan(150 + 40);
});

test('an expression that asks for too much, or whose read fails, spoils no other', async () => {
  const { weir, runtimeWith } = await startSeriesOnly();
  await push(weir, [item('m', { 9: 1 })]);
  let failures = 0;
  weir.intercept((call, next) => {
    if (JSON.stringify(call.input).includes('cohort#') && failures++ === 0) throw new Error('DynamoDB is down');
    return next(call);
  });
  const texts = ['-1h:shop:m:sum', 'FILL(-999d:-2m:shop:m:sum,#1s#,#0s#,#0#)', '-5m:shop:m:sum'];
  const evaluator = new Evaluator(runtimeWith(READS_SERIES));

  const [failed, spared] = await evaluateAll(evaluator, [texts[0], texts[2]]);
  await push(weir, [item('m', { 0: 1 })]);
  const [greedy, modest] = await evaluateAll(new Evaluator(runtimeWith(READS_SERIES)), texts.slice(1));

  expect(failed).toMatchObject({ reason: { message: 'DynamoDB is down' } });
  expect(greedy).toMatchObject({ reason: expect.any(QueryLimitError) });
  expect([spared, modest].map(valuesIn)).toEqual([[1], [1]]);
});

test('a backtest reads once, and gives at each time what an evaluation then would', async () => {
  const { weir, runtimeWith, calls } = await startSeriesOnly();
  await push(weir, [item('m', { 0: 1, 1: 2, 2: 4, 3: 8 })]);
  const expression = parseExpression('INTEGRAL(-1m:shop:m:sum)');
  const totals: unknown[] = [];

  const evaluator = new Evaluator(runtimeWith(READS_SERIES));
  for await (const { series } of evaluator.evaluateOver(
    expression,
    times(6, (i) => ORIGIN + i * MINUTE),
  )) {
    totals.push(series[0]?.points.at(-1)?.value);
  }

  expect(totals).toEqual([1, 3, 6, 12, 8, undefined]);
  expect(calls()['dynamodb:Query']).toBe(3);
});

test('another feature writes and lists series by their exact names', async () => {
  const { weir, runtimeWith } = await startSeriesOnly();
  const name = { scope: 'kafka.group', metric: 'consumer_lag', tags: { group: 'a*, {b}' } };
  const at = (value: number) => [{ time: ORIGIN, value }];
  const range = { start: ORIGIN, end: ORIGIN };

  const report = await writeSeries(runtimeWith(WRITES_SERIES), [
    { ...name, tags: { cluster: 'c', ...name.tags }, points: at(1) },
    { ...name, points: at(NaN) },
    { ...name, points: at(2) },
    { ...name, tags: { group: 'ab' }, points: at(4) },
  ]);
  const evaluator = new Evaluator(runtimeWith(READS_SERIES));

  expect(report).toEqual({ accepted: 3, rejected: [{ index: 1, problem: expect.stringContaining('finite') }] });
  expect((await evaluator.listSeries(name, range)).map(identityOf)).toEqual([
    'kafka.group:consumer_lag{cluster=c,group=a*, {b}}',
    'kafka.group:consumer_lag{group=a*, {b}}',
  ]);
  expect(await read(weir, '-1h:kafka.group:consumer_lag:sum')).toEqual([['kafka.group:consumer_lag', { 0: 7 }]]);
});

test('another feature’s annotation is stored once, however often it is written', async () => {
  const { weir, runtimeWith } = await startSeriesOnly();
  const annotation = {
    source: 's',
    id: '1',
    type: 'ALERT',
    scope: 'a',
    metric: 'b',
    tags: {},
    timestamp: ORIGIN,
    fields: {},
  };

  await Promise.all(times(2, () => writeAnnotations(runtimeWith(WRITES_SERIES), [annotation])));

  expect((await weir.get(pathFor('/annotations', '-1h:a:b:ALERT'))).body).toEqual([annotation]);
});
