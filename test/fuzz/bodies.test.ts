import { expect, test } from 'vitest';
import { startWeir } from '../support/weir.ts';

/** More than a call can take as arguments. */
const many = (item: unknown) => Array(150_000).fill(item);
const manyNamed = (value: unknown) => Object.fromEntries(many(value).map((each, index) => [`k${index}`, each]));

test('a body with a fault in each of very many items is refused at the first', async () => {
  const weir = await startWeir();
  const copy = { op: 'copy', subject: 'a', version: 1, id: 1, deleted: false };
  const bodies = [
    ['/subjects/a/versions', { references: many(1) }, 'references'],
    ['/subjects/a/versions', { metadata: { properties: manyNamed([]) } }, 'metadata.properties.k0'],
    ['/subjects/a/versions', { schemaTagsToAdd: many({}) }, 'schemaTagsToAdd'],
    [
      '/weir/v1/maintenance/steps',
      { steps: [{ ...copy, content: { schemaType: 'AVRO', references: many({}) } }] },
      'references',
    ],
    ['/alerts/preview', { series: { scope: 's', metric: 'm', tags: manyNamed(1) } }, 'series.tags'],
    ['/alerts/backtest', { expression: '', triggers: many(1) }, 'triggers'],
  ] as const;

  for (const [path, body, field] of bodies) {
    const { status, text } = await weir.post(path, body);
    expect.soft([status, text], path).toEqual([400, expect.stringContaining(field)]);
  }
});

test('a query value too long for a key of DynamoDB is no server error', async () => {
  const weir = await startWeir();
  await weir.put('/weir/v1/clusters/c', {});
  const { id } = (await weir.post('/alert/create', { filter: '', recipient: 'ada@example.com', frequency: 0 })).body;
  const starts = [
    '/subjects?subjectPrefix=',
    '/schemas?subjectPrefix=',
    '/schemas/ids/1?subject=',
    '/weir/v1/changes?subject=',
    '/weir/v1/configs/c/history?entityType=topics&entityName=',
    '/weir/v1/deliveries?after=',
    '/weir/v1/suppressions?after=',
    '/weir/v1/maintenance/rows?cursor=',
    `/alert/${id}/sends?after=`,
    '/alert/list?after=',
    '/leads?source=',
    '/metrics/names?scope=',
    '/annotations?expression=-1h:s:m:ALERT:',
  ];

  for (const start of starts) expect.soft((await weir.get(start + 'x'.repeat(5000))).status, start).toBeLessThan(500);
});
