import type { Version } from '../../../functions/registry/model/rows.ts';
import { Snapshot } from '../../../functions/registry/model/snapshot.ts';
import { range, record, register } from '../../support/schemas.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { counting, type Item, names, padded, prepared, type Probes, reading, text } from '../probe.ts';

const to = (name: string) => ({ name, subject: name, version: 1 });
const ofSize = (bytes: number) => padded(bytes, (x) => `{"type":"int","p":"${x}"}`);
const takeSteps = (weir: TestWeir, steps: object[]) => weir.post('/weir/v1/maintenance/steps', { steps });

/** A Weir that has the subject `a`, and has not yet read it. */
async function coldWeir({ deleted = false } = {}) {
  const first = await startWeir();
  await register(first, 'a', record('A'));
  if (deleted) await first.delete('/subjects/a');
  return first.restart();
}

/** The rows of the subject `a` have `value` as this attribute. */
async function withStored(attribute: string, value: number, work: (weir: TestWeir) => Promise<unknown>) {
  const weir = await coldWeir();
  return reading(
    weir,
    (item) => [attribute in item ? { ...item, [attribute]: { N: `${value}` } } : item],
    () => work(weir),
  );
}

/** Lists the subject `a` under `count` keys. */
const asSubjects = (count: number) => (item: Item) => {
  const under = (suffix: string) => ({ ...item, sk: { S: `${item.sk!.S}${suffix}` } });
  return item.pk?.S === 'subjects' ? [item, ...names(count - 1).map(under)] : [item];
};

async function clearSubjects(count: number) {
  const weir = await coldWeir({ deleted: true });
  return reading(weir, asSubjects(count), () => weir.put('/mode', { mode: 'IMPORT' }));
}

async function listsSchemas(count: number) {
  const weir = await coldWeir();
  const { body } = await reading(weir, asSubjects(count), () => weir.get(`/schemas?latestOnly=true&limit=${count}`));
  return body.length === count;
}

const listsReferrers = prepared(
  async () => {
    const weir = await startWeir();
    await register(weir, 'used', record('Used'));
    const references = [{ name: 'Used', subject: 'used', version: 1 }];
    for (const name of names(1001))
      await register(weir, name, record(name, { name: 'used', type: 'Used' }), { references });
    return weir;
  },
  async (count, _shared, weir) =>
    (await weir.get(`/subjects/used/versions/1/referencedby?limit=${count}`)).body.length === count,
);

/** The log's one entry is read again and again, each time as the next 500 of a log in which only the oldest matches. */
async function findsOldestChange(count: number) {
  const weir = await coldWeir();
  const unread = range(count, 1).reverse();
  const asPage = (item: Item) =>
    unread.splice(0, 500).map((sequence) => {
      const change = { ...JSON.parse(item.change!.S!), sequence, subject: sequence === 1 ? 'a' : 'other' };
      return { ...item, change: { S: JSON.stringify(change) } };
    });
  const replace = (item: Item) => (item.change ? asPage(item) : [item]);
  return (await reading(weir, replace, () => weir.get('/weir/v1/changes?subject=a&limit=1'))).body.length === 1;
}

const blank = () => new Snapshot({ together: () => [] } as never, { keyId: 'k', owner: 'ada', role: 'admin' }, 0);
const examine = (bytes: number) => [...blank().withContents([{ bytes: 1 }, { bytes: bytes - 1 }] as Version[])];

export const REGISTRY: Probes = {
  Registry: {
    'A schema as sent': (n, weir) => weir.post('/subjects/sent/versions', { schema: `"int"`.padStart(n) }),
    'A schema as stored': (n, weir) => weir.post('/subjects/stored/versions', { schema: ofSize(n) }),
    'A schema with its references, metadata and rules': (n, weir) =>
      weir.post('/subjects/whole/versions', { schema: '"int"', metadata: { properties: { note: text(n) } } }),
    'Rules in one list of a request': (n, weir) =>
      weir.post('/compatibility/subjects/none/versions', {
        schema: '"int"',
        ruleSet: { domainRules: names(n).map((name) => ({ name, type: 'CEL' })) },
      }),
    'A config, as JSON': (n, weir) =>
      weir.put(
        '/config/large',
        padded(n, (x) => ({ compatibilityGroup: x })),
      ),
    'Schemas that one request compares with or searches': examine,
    'All the references and comparisons of one request': (n) => blank().charge(n),
    'Versions in a subject, soft-deleted included': (n) =>
      withStored('count', n - 1, (weir) => weir.post('/subjects/a/versions', { schema: record('A', 'more') })),
    async 'An ID or a version number'(n, weir) {
      await weir.put('/mode/imported', { mode: 'IMPORT' });
      await weir.post('/subjects/imported/versions', { schema: '"long"', id: 500, version: n });
      return weir.get(`/subjects/imported/versions/${n}`);
    },
    async 'An ID imported by a key that covers part of a context'(id) {
      const key = await (await startWeir({ auth: true })).withKey({ role: 'admin', subjectPrefix: 'a' });
      await key.put('/mode/a', { mode: 'IMPORT' });
      return key.post('/subjects/a/versions', { schema: '"long"', id });
    },
    'Soft-deleted subjects cleared on entering IMPORT': clearSubjects,
    'Soft-deleted versions cleared on entering IMPORT': (n) =>
      withStored('count', n, async (weir) => {
        await weir.delete('/subjects/a');
        return weir.put('/mode', { mode: 'IMPORT' });
      }),
    async 'References of a schema, direct and indirect'(n, weir) {
      await register(weir, 'T0', record('T0'));
      return weir.post('/subjects/user/versions', { schema: '"T0"', references: range(n).map(() => to('T0')) });
    },
    'A chain of references': counting((weir, n) =>
      weir.post(`/subjects/T${n}/versions`, { schema: record(`T${n}`), references: [to(`T${n - 1}`)] }),
    ),
    'The referenced schemas together': (n) =>
      withStored('bytes', n, (weir) => weir.post('/subjects/b/versions', { schema: '"A"', references: [to('a')] })),
    async 'A subject that an alias names'(n, weir) {
      await weir.put('/config/alias', { alias: text(n) });
      return weir.post('/subjects/alias/versions', { schema: '"int"' });
    },
    'A page of `/schemas`': listsSchemas,
    'A page of `referencedby`': listsReferrers,
    'A page of `/weir/v1/changes`': (n, weir) => weir.get(`/weir/v1/changes?limit=${n}`),
    'Changes that such a page looks through, when filtered': findsOldestChange,
    async 'The summary of a change'(n, weir) {
      for (const count of [0, n]) await register(weir, `grown-${n}`, record('R', ...names(count)));
      const [{ summary }] = (await weir.get('/weir/v1/changes?limit=1')).body;
      return summary.filter((phrase) => phrase.startsWith('added field')).length === n;
    },
    'Steps in a maintenance request': (n, weir) =>
      takeSteps(weir, Array(n).fill({ op: 'reserve-ids', context: '.', maxId: 1 })),
    'Digests in a maintenance request': (n, weir) =>
      weir.post('/weir/v1/maintenance/contents', { digests: Array(n).fill(text(43)) }),
    'A subject in a maintenance step'(n, weir) {
      const content = { schemaType: 'AVRO', schema: '"null"' };
      return takeSteps(weir, [{ op: 'copy', subject: text(n), version: 1, id: 900, deleted: false, content }]);
    },
  },
};
