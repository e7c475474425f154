import { connectionOf } from '../../../functions/exporters/connection.ts';
import { MAX_REPLY_BYTES } from '../../../functions/exporters/worker/transport.ts';
import { MAX_SUBJECTS_PURGED } from '../../../functions/registry/limits.ts';
import type { Version } from '../../../functions/registry/model/rows.ts';
import { Snapshot } from '../../../functions/registry/model/snapshot.ts';
import { range, record, register } from '../../support/schemas.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { counting, entries, names, padded, type Probes, reading, text } from '../probe.ts';

const to = (name: string) => ({ name, subject: name, version: 1 });
const ofSize = (bytes: number) => padded(bytes, (x) => `{"type":"int","p":"${x}"}`);
const takeSteps = (weir: TestWeir, steps: object[]) => weir.post('/weir/v1/maintenance/steps', { steps });

/** A Weir that has not yet read the subject `a`, whose rows then have `value` as this attribute. */
async function withStored(attribute: string, value: number, work: (weir: TestWeir) => Promise<unknown>) {
  const first = await startWeir();
  await register(first, 'a', record('A'));
  const weir = await first.restart();
  return reading(
    weir,
    (item) => [attribute in item ? { ...item, [attribute]: { N: `${value}` } } : item],
    () => work(weir),
  );
}

const blank = () => new Snapshot({ together: () => [] } as never, { keyId: 'k', owner: 'ada', role: 'admin' }, 0);
const examine = (bytes: number) => [...blank().withContents([{ bytes: 1 }, { bytes: bytes - 1 }] as Version[])];

const LOCAL = { 'schema.registry.url': 'local:///' };
const EXPORTER = { contextType: 'CUSTOM', context: 'copy', config: LOCAL };

/** Creates an exporter, and makes room for the next. */
async function tryExporter(weir: TestWeir, fields: object) {
  const exporter = { ...EXPORTER, name: 'probe', ...fields };
  await weir.put('/weir/v1/settings/exporter.max.exporters', { value: 100 });
  weir.passRealTime(10_000);
  const answer = await weir.post('/exporters', exporter);
  await weir.put(`/exporters/${exporter.name}/pause`);
  await weir.delete(`/exporters/${exporter.name}`);
  return answer;
}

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
    'Soft-deleted subjects cleared on entering IMPORT': MAX_SUBJECTS_PURGED,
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
    'A page of `/weir/v1/changes`': (n, weir) => weir.get(`/weir/v1/changes?limit=${n}`),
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
  Exporters: {
    'Exporters, by `exporter.max.exporters`': counting((weir, n) =>
      weir.post('/exporters', { ...EXPORTER, name: `e${n}` }),
    ),
    'A name': (n, weir) => tryExporter(weir, { name: text(n) }),
    'A context or rename format': (n, weir) => tryExporter(weir, { context: text(n) }),
    'Entries in `subjects`': (n, weir) => tryExporter(weir, { subjects: names(n) }),
    '`subjects`, as JSON': (n, weir) =>
      tryExporter(weir, { subjects: padded(n, (x) => [...names(130, text(1000)), x]) }),
    'Properties in `config`': (n, weir) => tryExporter(weir, { config: { ...LOCAL, ...entries(n - 1) } }),
    '`config`, as JSON': (n, weir) => tryExporter(weir, { config: padded(n, (x) => ({ ...LOCAL, secret: x })) }),
    '`config` without its secrets': (n, weir) =>
      tryExporter(weir, { config: padded(n, (x) => ({ ...LOCAL, note: x })) }),
    'URLs of a destination': (n) =>
      connectionOf(new Map([['schema.registry.url', names(n, 'https://example.com/').join()]])),
    "A destination's reply": MAX_REPLY_BYTES,
  },
};
