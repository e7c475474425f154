import { nest } from '../../fuzz/shapes/build.ts';
import { ask, DAY } from '../../metrics/support.ts';
import { ALERT } from '../../monitors/support.ts';
import type { TestWeir } from '../../support/weir.ts';
import { names, type Probes, text } from '../probe.ts';
import * as costs from './query-costs.ts';

const QUERY = '-1h:s:m:sum';

/** In an alert, since a URL cannot hold the longest. */
const expression = (make: (size: number) => string) => (size: number, weir: TestWeir) =>
  weir.post('/alerts', {
    ...ALERT,
    name: `alert ${make(size).length} ${size}`,
    enabled: false,
    expression: make(size),
  });

export const EXPRESSIONS: Probes = {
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
    'Metrics read': costs.readMetrics,
    'Series read': costs.readSeries,
    'Days of series read': costs.readDaysOfSeries,
    'Annotations read': costs.readAnnotations,
    'Points read or filled in': costs.readAndFillPoints,
    'Stored items read': costs.readItems,
    'Points unpacked from them': costs.unpackPoints,
    Arithmetic: costs.interpolate,
    'Pattern matching': costs.matchPattern,
  },
};
