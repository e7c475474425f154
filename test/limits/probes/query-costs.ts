/** Requests that use a given amount of one of a query's limits, by asking for the same stored data many times. */
import { inChunks } from '../../../functions/platform/async.ts';
import { ask, HOUR, pathFor, push, SECOND } from '../../metrics/support.ts';
import { range } from '../../support/schemas.ts';
import { START_TIME, type TestWeir } from '../../support/weir.ts';
import { copies, names, prepared, reading } from '../probe.ts';

const STORED_AT = START_TIME - 2 * HOUR;

/** A series with a point for each of `count` milliseconds, from `offset` after `STORED_AT`. */
function series(name: string, { count = 1, offset = 0, host = 'a' } = {}) {
  const [scope, metric] = name.split(':');
  const datapoints = Object.fromEntries(range(count, offset).map((ms) => [STORED_AT + ms, 1]));
  return { scope, metric, tags: { host }, datapoints };
}

const fleet = (name: string, count: number) => names(count).map((host) => series(name, { host }));

const withPoints = (name: string) => `-3h:${name}:sum`;
/** Finds the series on their day, and reads no block. */
const withoutPoints = (name: string) => `-1h:${name}:sum`;

/** Spends `total` with as many of `bulk` as fit, and the rest with `single`, which costs 1. */
function spend(weir: TestWeir, total: number, bulk: { query: string; cost: number }, single: string) {
  const queries = [...Array(Math.floor(total / bulk.cost)).fill(bulk.query), ...Array(total % bulk.cost).fill(single)];
  return ask(weir, ...inChunks(queries, 50).map((chunk) => `SUM(${chunk.join()})`));
}

export const readMetrics = prepared(
  (weir) =>
    push(
      weir,
      names(100, 'metrics:m').map((name) => series(name)),
    ),
  (count, weir) => spend(weir, count, { query: withoutPoints('metrics:*'), cost: 100 }, withoutPoints('metrics:m0')),
);

export const readSeries = prepared(
  (weir) => push(weir, fleet('s:series', 1000)),
  (count, weir) => spend(weir, count, { query: withPoints('s:series'), cost: 1000 }, withPoints('s:series{host=n0}')),
);

export const readDaysOfSeries = prepared(
  (weir) => push(weir, fleet('s:days', 2500)),
  (count, weir) => spend(weir, count, { query: withoutPoints('s:days'), cost: 2500 }, withoutPoints('s:days{host=n0}')),
);

export const readAnnotations = prepared(
  (weir) =>
    weir.post('/collection/annotations', [
      { scope: 's', metric: 'm', type: 'NOTE', source: 'ci', id: '1', timestamp: STORED_AT },
    ]),
  (count, weir) => reading(weir, copies('annotation', count), () => weir.get(pathFor('/annotations', '-3h:s:m:NOTE'))),
);

/** All but about the last 50,000 are read, and those are a point for each second around one that is stored. */
export const readAndFillPoints = prepared(
  (weir) => push(weir, [series('s:points', { count: 50_000 }), series('s:gaps')]),
  (count, weir) => {
    const reads = Math.round(count / 50_000) - 1;
    const start = START_TIME - (count - reads * 50_000 - 1) * SECOND;
    const filled = `FILL(${start}:s:gaps:sum,#1s#,#0s#,#0#)`;
    return ask(weir, ...Array(reads).fill('-3h:s:points:sum:1d-count'), filled);
  },
);

/** A query reads one roster, and the blocks in its range. */
export const readItems = prepared(
  (weir) => push(weir, [series('s:items')]),
  (count, weir) =>
    reading(weir, copies('data', 1999), () =>
      spend(weir, count, { query: withPoints('s:items'), cost: 2000 }, withoutPoints('s:items')),
    ),
);

/** A query unpacks its roster's one member, and 499 blocks in which a neighbour has 500 points beside its own. */
export const unpackPoints = prepared(
  (weir) => push(weir, [series('s:packed'), series('s:neighbour', { count: 500 })]),
  (count, weir) =>
    reading(weir, copies('data', 499), () =>
      spend(weir, count, { query: withPoints('s:packed'), cost: 1 + 499 * 501 }, withoutPoints('s:packed')),
    ),
);

/** An average looks at each of 1,000 series at each time that any of them has. */
export async function interpolate(steps: number, weir: TestWeir) {
  const [name, count] = [`steps:m${steps}`, steps / 1_000_000];
  await push(
    weir,
    names(1000).map((host, index) => series(name, { host, count, offset: index * count })),
  );
  return ask(weir, `-3h:${name}:avg`);
}

/** Each instruction costs a step for each character of 200 names of about 250. */
export const matchPattern = prepared(
  (weir) =>
    push(
      weir,
      names(200).map((name) => series('s:match', { host: name.padEnd(235, 'x') })),
    ),
  (steps, weir) => ask(weir, `INCLUDE(-3h:s:match:none,#${'y{100}'.repeat(steps / (100 * 200 * 250))}#)`),
);
