import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { item, push, read } from '../support.ts';

const DATA = [
  item('a', { 0: 10, 1: 20, 2: 30 }, { dc: 'eu', host: 'x' }),
  item('b', { 1: 4, 2: 0, 3: 5 }, { dc: 'eu', host: 'y' }),
  item('counter', { 2: 10, 3: 16, 5: 20, 6: 2 }),
  item('wave', { 1: -3, 2: 9, 3: 3, 4: 1, 7: 6 }),
  item('spike', { 0: 1e20, 1: 1, 2: 2, 3: 3 }),
  item('cpu', { 0: 1, 1: 9 }, { dc: 'eu', host: 'p' }),
  item('cpu', { 0: 8, 1: 4 }, { dc: 'eu', host: 'q' }),
  item('cpu', { 0: 3, 1: 3 }, { dc: 'us', host: 'r' }),
];

const A = '-10m:shop:a{dc=*,host=*}:sum';
const B = '-10m:shop:b{dc=*,host=*}:sum';
const NOTHING = '-10m:shop:absent:sum';
const COUNTER = '-10m:-2m:shop:counter:sum';
const WAVE = '-10m:shop:wave:sum';
const CPU = '-10m:shop:cpu{dc=*,host=*}:sum';

const a = (points) => ['shop:a{dc=eu,host=x}', points];
const b = (points) => ['shop:b{dc=eu,host=y}', points];
const both = (points) => ['shop:result{dc=eu}', points];
const counter = (points) => ['shop:counter', points];
const wave = (points) => ['shop:wave', points];
const P = ['shop:cpu{dc=eu,host=p}', { 0: 1, 1: 9 }];
const Q = ['shop:cpu{dc=eu,host=q}', { 0: 8, 1: 4 }];
const R = ['shop:cpu{dc=us,host=r}', { 0: 3, 1: 3 }];

const CASES: Record<string, [string, ...unknown[]][]> = {
  reductions: [
    [`SUM(${A},${B})`, both({ 0: 10, 1: 24, 2: 30, 3: 5 })],
    [`SUM(${A},${B},#INTERSECT#)`, both({ 1: 24, 2: 30 })],
    [`AVERAGE(${A},${B})`, both({ 0: 10, 1: 12, 2: 15, 3: 5 })],
    [`MIN(${A},${B})`, both({ 0: 10, 1: 4, 2: 0, 3: 5 })],
    [`MAX(${A},${B})`, both({ 0: 10, 1: 20, 2: 30, 3: 5 })],
    [`DIFF(${A},${B})`, both({ 1: 16, 2: 30 })],
    [`DIFF(${B},${A},${B})`, both({ 1: -20, 2: -30 })],
    [`DIFF(${A},${B},#UNION#)`, both({ 0: 10, 1: 16, 2: 30, 3: 5 })],
    [`DIVIDE(${A},${B})`, both({ 1: 5 })],
    [`DIVIDE(${A},${B},#UNION#)`, both({ 0: 10, 1: 5, 3: 5 })],
    [`DIVIDE(${A},${B},#UNION#,#0#)`, both({ 0: 0, 1: 5, 3: 0 })],
    [`SCALE(${A},${B})`, both({ 1: 80, 2: 0 })],
    [`MULTIPLY(${A},${B})`, both({ 1: 80, 2: 0 })],
    [`SUM(${CPU})`, ['shop:cpu', { 0: 12, 1: 16 }]],
    [`COUNT(${A},${B})`, ['COUNT:result{dc=eu}', { 0: 1, 1: 2, 2: 2, 3: 1 }]],
    [`MAX(COUNT(${A}),${B})`, ['MAX:result{dc=eu}', { 0: 1, 1: 4, 2: 1, 3: 5 }]],
    [`PERCENTILE(${CPU},#50#)`, ['shop:cpu', { 0: 3, 1: 4 }]],
    [`PERCENTILE(${CPU},#62.5#)`, ['shop:cpu', { 0: 5.5, 1: 6.5 }]],
    [`PERCENTILE(${CPU},#99#)`, ['shop:cpu', { 0: 8, 1: 9 }]],
    [`PERCENTILE(${CPU},#1#)`, ['shop:cpu', { 0: 1, 1: 3 }]],
    [`PERCENTILE(${A},${WAVE},#75#,#INDIVIDUAL#)`, a({ 0: 30 }), wave({ 1: 7.5 })],
  ],
  'arguments that match nothing': [
    [`SUM(${NOTHING})`],
    [`SUM(${NOTHING},${B})`, b({ 1: 4, 2: 0, 3: 5 })],
    [`DIVIDE(${NOTHING},${B})`, b({})],
    [`DIVIDE(${NOTHING},${B},#UNION#,#0#)`, b({ 1: 0, 2: 0, 3: 0 })],
    [`DIFF_V(${A},${NOTHING})`, a({ 0: 10, 1: 20, 2: 30 })],
    [`DIFF_V(${NOTHING},${A})`],
    [`FILL(${NOTHING},#1m#,#0m#,#0#)`],
    [`FILL(CULL_ABOVE(${A},#0#,#value#),#1m#,#0m#,#0#)`, a({})],
    [`HIGHEST(CULL_ABOVE(${A},#0#,#value#),#1#)`],
  ],
  'arithmetic with a number or the last series': [
    [`SUM(${A},${B},#1#)`, a({ 0: 11, 1: 21, 2: 31 }), b({ 1: 5, 2: 1, 3: 6 })],
    [`DIFF(${A},#-2.5#)`, a({ 0: 12.5, 1: 22.5, 2: 32.5 })],
    [`DIVIDE(${A},#4#)`, a({ 0: 2.5, 1: 5, 2: 7.5 })],
    [`DIVIDE(${A},#0#)`, a({})],
    [`SCALE(${A},#1e2#)`, a({ 0: 1000, 1: 2000, 2: 3000 })],
    [`SUM_V(${A},${B})`, a({ 0: 10, 1: 24, 2: 30 })],
    [`DIFF_V(${A},${WAVE},${B})`, a({ 0: 10, 1: 16, 2: 30 }), wave({ 1: -7, 2: 9, 3: -2, 4: 1, 7: 6 })],
    [`DIVIDE_V(${A},${B})`, a({ 0: 10, 1: 5 })],
    [`SCALE_V(${A},${B})`, a({ 0: 10, 1: 80, 2: 0 })],
  ],
  'transforms over time': [
    [`DERIVATIVE(${COUNTER})`, counter({ 3: 6, 5: 4, 6: -18 })],
    [`DERIVATIVE(${COUNTER},#30s#)`, counter({ 3: 3, 5: 1, 6: -9 })],
    [`RATE(${COUNTER},#1m#,#false#,#false#)`, counter({ 3: 6, 5: 2, 6: -18 })],
    [`RATE(${COUNTER},#2m#,#true#,#false#)`, counter({ 3: 12, 5: 4 })],
    [`RATE(${COUNTER},#1m#,#false#,#true#)`, counter({ 1: 6, 2: 6, 3: 6, 4: 2, 5: 2, 6: -18, 7: -18, 8: -18 })],
    [`RATE(${COUNTER})`, counter({ 1: 6, 2: 6, 3: 6, 4: 2, 5: 2 })],
    [`INTEGRAL(${WAVE})`, wave({ 1: -3, 2: 6, 3: 9, 4: 10, 7: 16 })],
    [`ABSOLUTE(${WAVE})`, wave({ 1: 3, 2: 9, 3: 3, 4: 1, 7: 6 })],
    [`SHIFT(${A},#-1h#)`, a({ [-60]: 10, [-59]: 20, [-58]: 30 })],
    [`SHIFT(${A},#+2m#)`, a({ 2: 10, 3: 20, 4: 30 })],
    [`MOVING(${WAVE},#2m#)`, wave({ 1: -3, 2: 3, 3: 6, 4: 2, 7: 6 })],
    [`MOVING(${WAVE},#3m#,#sum#)`, wave({ 1: -3, 2: 6, 3: 9, 4: 13, 7: 6 })],
    [`MOVING(${WAVE},#4m#,#median#)`, wave({ 1: -3, 2: 3, 3: 3, 4: 2, 7: 3.5 })],
    ['MOVING(-10m:shop:spike:sum,#2m#,#sum#)', ['shop:spike', { 0: 1e20, 1: 1e20, 2: 3, 3: 5 }]],
    [`DOWNSAMPLE(${WAVE},#2m-avg#)`, wave({ 1: 3, 3: 2, 7: 6 })],
    [`DOWNSAMPLE(${WAVE},#2m-min#)`, wave({ 1: -3, 3: 1, 7: 6 })],
    [`DOWNSAMPLE(${WAVE},#2m-max#)`, wave({ 1: 9, 3: 3, 7: 6 })],
    [`DOWNSAMPLE(${WAVE},#2m-dev#)`, wave({ 1: 6, 3: 1, 7: 0 })],
    [`DOWNSAMPLE(${WAVE},#5m-count#)`, wave({ 1: 4, 6: 1 })],
    [`DOWNSAMPLE(${WAVE},#5m-p70#)`, wave({ 1: 6, 6: 6 })],
    [`DOWNSAMPLE(${WAVE},#1h-sum#)`, wave({ [-50]: 16 })],
    [`DOWNSAMPLE(${WAVE},#2m-sum#,#-1#)`, wave({ 0: -3, 2: 12, 4: 1, 6: 6, 8: -1, 10: -1 })],
    [`DOWNSAMPLE(${WAVE},#5m-sum#,#fill#)`, wave({ 0: 10, 5: 6, 10: 0 })],
    [`FILL(${COUNTER},#1m#,#0m#,#7#)`, counter({ 0: 7, 1: 7, 2: 10, 3: 16, 4: 7, 5: 20, 6: 2, 7: 7, 8: 7 })],
    [`FILL(${COUNTER},#2m#,#30s#,#7#)`, counter({ 0.5: 7, 2: 10, 3: 16, 5: 20, 6: 2, 8.5: 7 })],
    [`FILL(${COUNTER},#1m#,#1m#,#7#)`, counter({ 1: 7, 2: 10, 3: 16, 5: 20, 6: 2, 8: 7, 9: 7 })],
    [`FILL(SHIFT(${A},#1h#),#5m#,#0m#,#0#)`, a({ 60: 10, 61: 20, 62: 30, 67: 0 })],
  ],
  filters: [
    [`CULL_ABOVE(${WAVE},#3#,#value#)`, wave({ 1: -3, 3: 3, 4: 1 })],
    [`CULL_BELOW(${WAVE},#3#,#value#)`, wave({ 2: 9, 3: 3, 7: 6 })],
    [`CULL_ABOVE(${WAVE},#75#,#percentile#)`, wave({ 1: -3, 3: 3, 4: 1, 7: 6 })],
    [`CULL_BELOW(${WAVE},#25#,#percentile#)`, wave({ 2: 9, 3: 3, 4: 1, 7: 6 })],
    [`ABOVE(${CPU},#5#)`, Q],
    [`ABOVE(${CPU},#8#,#max#)`, P],
    [`ABOVE(${CPU},#1#,#dev#)`, P, Q],
    [`BELOW(${CPU},#5#)`, R],
    [`BELOW(${CPU},#3#,#min#)`, P],
    [`BELOW(${CPU},#5#,#recent#)`, Q, R],
    [`HIGHEST(${CPU},#2#)`, Q, P],
    [`HIGHEST(${CPU},#1#,#recent#)`, P],
    [`LOWEST(${CPU},#9#)`, R, P, Q],
    [`LOWEST(${CPU},#1#,#min#)`, P],
    [`INCLUDE(${CPU},#.*dc=eu.*#)`, P, Q],
    [`INCLUDE(${CPU},#dc=eu#)`],
    [`INCLUDE(${CPU},#shop:cpu\\{dc=us,host=(r|s)\\}#)`, R],
    [`EXCLUDE(${CPU},#.*host=[pr].*#)`, Q],
  ],
  groups: [
    [`GROUPBYTAG(${CPU},#dc#,#SUM#)`, ['eu:cpu{dc=eu}', { 0: 9, 1: 13 }], ['us:cpu{dc=us,host=r}', R[1]]],
    [`GROUPBYTAG(${A},#host#,#dc#,#SCALE#,#2#)`, ['x,eu:a{dc=eu,host=x}', { 0: 20, 1: 40, 2: 60 }]],
    [`GROUPBYTAG(${A},${B},#dc#,#DIVIDE#)`, ['eu:result{dc=eu}', { 1: 5 }]],
    [`GROUPBYTAG(${CPU},#rack#,#MAX#)`, ['shop:cpu', { 0: 8, 1: 9 }]],
  ],
};

test.for(Object.entries(CASES))('%s', async ([, cases]) => {
  const weir = await startWeir();
  await push(weir, DATA);

  for (const [expression, ...expected] of cases)
    expect.soft(await read(weir, expression), expression).toEqual(expected);
});
