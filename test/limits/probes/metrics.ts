import { QUERY_LIMITS } from '../../../functions/metrics/limits.ts';
import { nest } from '../../fuzz/shapes/build.ts';
import { ask } from '../../metrics/support.ts';
import { ALERT } from '../../monitors/support.ts';
import { range } from '../../support/schemas.ts';
import { START_TIME, type TestWeir } from '../../support/weir.ts';
import { entries, names, padded, type Probes, text } from '../probe.ts';

const DAY = 86_400_000;
const QUERY = '-1h:s:m:sum';
const SERIES = { scope: 's', metric: 'm', datapoints: { [START_TIME]: 1 } };
const ANNOTATION = { scope: 's', metric: 'm', source: 'ci', id: '1', type: 'DEPLOYMENT', timestamp: START_TIME };

const takesItem = (kind: string, make: (size: number) => object) => async (size: number, weir: TestWeir) =>
  (await weir.post(`/collection/${kind}`, [make(size)])).body['Error Messages'].length === 0;

/** In an alert, since a URL cannot hold the longest. */
const expression = (make: (size: number) => string) => (size: number, weir: TestWeir) =>
  weir.post('/alerts', {
    ...ALERT,
    name: `alert ${make(size).length} ${size}`,
    enabled: false,
    expression: make(size),
  });

export const METRICS: Probes = {
  Metrics: {
    'Items in a push': (n, weir) => weir.post('/collection/metrics', Array(n).fill({ ...SERIES, scope: '' })),
    // The empty scope is found after the points are counted, so none is stored.
    'Points in a push'(n, weir) {
      const datapoints = Object.fromEntries(range(n).map((time) => [time, 1]));
      return weir.post('/collection/metrics', [{ ...SERIES, scope: '', datapoints }]);
    },
    'Annotations in a push': (n, weir) => weir.post('/collection/annotations', Array(n).fill(ANNOTATION)),
    'Tags of a series': takesItem('metrics', (n) => ({ ...SERIES, tags: entries(n) })),
    'A name or tag value': takesItem('metrics', (n) => ({ ...SERIES, tags: { host: `é${text(n - 2)}` } })),
    "An annotation's fields, as JSON": takesItem('annotations', (n) => ({
      ...ANNOTATION,
      fields: padded(n, (note) => ({ note })),
    })),
    'A time ahead of now': takesItem('metrics', (n) => ({ ...SERIES, datapoints: { [START_TIME + n]: 1 } })),
    'A page of names or series': (n, weir) => weir.get(`/metrics/names?limit=${n}`),
  },
  Expressions: {
    'Expressions in a request': (n, weir) => ask(weir, ...Array<string>(n).fill(QUERY)),
    'An expression': expression((n) => QUERY.padEnd(n)),
    'Queries in an expression': expression((n) => `SUM(${Array(n).fill(QUERY).join()})`),
    'Nesting of transforms': expression((n) => nest(n, 'SUM(', QUERY, ')')),
    'Tags in a query': expression((n) => `-1h:s:m{${names(n, 'k=v').join()}}:sum`),
    'A duration': expression((n) => `-${Math.ceil(n / DAY)}d:s:m:sum`),
    'A wildcard or regular expression': expression((n) => `-1h:s:${text(n - 1)}*:sum`),
    'The same, compiled': expression((n) => `INCLUDE(${QUERY},#${'x{250}'.repeat(n / 250)}#)`),
    'Compiling all its regular expressions': expression((n) => `INCLUDE(${QUERY},#${'\\pL'.repeat(n / 2000)}#)`),
    'Metrics read': QUERY_LIMITS.metrics.limit,
    'Series read': QUERY_LIMITS.series.limit,
    'Days of series read': QUERY_LIMITS.locations.limit,
    'Annotations read': QUERY_LIMITS.annotations.limit,
    'Points read or filled in': QUERY_LIMITS.points.limit,
    'Stored items read': QUERY_LIMITS.items.limit,
    'Points unpacked from them': QUERY_LIMITS.unpacked.limit,
    Arithmetic: QUERY_LIMITS.steps.limit,
    'Pattern matching': QUERY_LIMITS.matching.limit,
  },
};
