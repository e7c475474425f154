import { range } from '../../support/schemas.ts';
import { START_TIME, type TestWeir } from '../../support/weir.ts';
import { entries, padded, type Probes, text } from '../probe.ts';

const SERIES = { scope: 's', metric: 'm', datapoints: { [START_TIME]: 1 } };
const ANNOTATION = { scope: 's', metric: 'm', source: 'ci', id: '1', type: 'DEPLOYMENT', timestamp: START_TIME };

const takesItem = (kind: string, make: (size: number) => object) => async (size: number, weir: TestWeir) =>
  (await weir.post(`/collection/${kind}`, [make(size)])).body['Error Messages'].length === 0;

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
    async 'Refused items that an answer explains'(n, weir) {
      const { body } = await weir.post('/collection/metrics', Array(n).fill({ ...SERIES, scope: '' }));
      return body['Error Messages'].length === n;
    },
    'A page of names or series': (n, weir) => weir.get(`/metrics/names?limit=${n}`),
  },
};
