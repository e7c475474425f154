import { describe, expect, it } from 'vitest';
import { linkIn, subscribe } from '../digests/support.ts';
import { createExporter, succeed, versionsIn } from '../exporters/support.ts';
import type { Client } from '../support/http.ts';
import { range, record, register, subjectPath } from '../support/schemas.ts';
import { START_TIME, startWeir, type TestWeir } from '../support/weir.ts';
import { findWord, mentions, pathsToRead } from './route-walk/crawl.ts';
import { COVERT, entangle, PROBES } from './route-walk/secrets.ts';
import { OWNER, pointsOf, populatedWeir, PRIVATE, type World } from './route-walk/world.ts';

const TELL_OPERATORS = [
  'GET /subjects',
  'GET /schemas',
  'GET /schemas/ids/{id}',
  'GET /schemas/ids/{id}/subjects',
  'GET /schemas/guids/{guid}',
  'GET /subjects/{subject}/versions/{version}/schema',
  'GET /config/{subject}',
  'GET /contexts',
  'GET /weir/v1/changes',
  'GET /leads',
  'GET /lead/{id}',
  'GET /leads/interest',
  'GET /exporters/{name}',
];

/** Has alerts of all three kinds mail an address, about everything that the key may see. */
async function watchEverything({ weir, make }: Pick<World, 'weir' | 'make'>, as: Client, address: string) {
  await subscribe(weir, { recipient: address }, as);
  await make.action(await make.kafkaTrigger(), { email: { address } }, as);
  await make.alert({ as, enabled: true, notification: { notifierName: 'email', subscriptions: [address] } });
  return make.alert({ as, enabled: true });
}

/** Each mail to the address, with the page that a digest links to. */
async function mailTo(weir: TestWeir, address: string) {
  const mail = (await weir.mail()).filter(({ to, subject }) => `${to}` === address && !subject.startsWith('Confirm'));
  const digests = mail.filter(({ subject }) => subject.endsWith('digest'));
  const pages = await Promise.all(digests.map(async (each) => (await weir.get(linkIn(each, 'view'))).text));
  return [...mail.map((each) => JSON.stringify(each)), ...pages];
}

async function entangledWeir(scope: string) {
  const destination = await startWeir();
  let parts!: { key: Client; operator: Client; subjects: string[]; alertIds: number[] };

  const world = await populatedWeir(async (make) => {
    const { weir } = make;
    const key = await weir.withKey({ owner: OWNER, role: 'admin', subjectPrefix: `${scope}pay-` });
    const operator = await weir.withKey({ owner: OWNER, role: 'admin' });
    const alerts = [
      await watchEverything({ weir, make }, key, 'limited@example.com'),
      await watchEverything({ weir, make }, operator, 'operator@example.com'),
    ];
    const subjects = await entangle(operator, scope);
    await createExporter(operator, 'local:///', { name: 'wide', subjects: [`hr-${COVERT}-none`], contextType: 'AUTO' });
    await createExporter(key, destination.url, { name: 'all' });
    await createExporter(key, destination.url, { name: 'twin', subjects: [`${scope}pay-twin`] });
    // Alerts on a topic tell of the recent changes to its subjects.
    const points = ['AVRO', 'JSON', 'PROTOBUF'].map((type) => pointsOf(`pay-${type}`, START_TIME + 60_000));
    await succeed(key.post('/collection/metrics', points));
    parts = { key, operator, subjects, alertIds: alerts.map(({ id }) => id) };
  });
  return { world, destination, ...parts };
}

/** The ID, guid or name of everything, whoever may see it. */
async function crawlOf({ weir }: World, scope: string, subjects: string[], alertIds: number[]) {
  const versions = await versionsIn(weir);
  const changes = await succeed(weir.get('/weir/v1/changes?limit=500'));
  const pools: [RegExp, Record<string, string | number>[]][] = [
    [/\{version\}/, subjects.map((subject) => ({ subject, version: 'latest' }))],
    [/\{subject\}/, subjects.map((subject) => ({ subject }))],
    [/\/ids\/\{id\}/, [...new Set(versions.map(({ id }) => id as number))].map((id) => ({ id }))],
    [/\/guids\//, [...new Set(versions.map(({ guid }) => guid as string))].map((guid) => ({ guid }))],
    [/\/lead\//, changes.map(({ sequence }) => ({ id: `weir:schemas:${sequence}` }))],
    [/\/exporters\//, ['wide', 'all', 'twin'].map((name) => ({ name }))],
    [/\/audit\/|\/alerts\/\{id\}$/, alertIds.map((id) => ({ id }))],
  ];
  const queries = {
    subject: [scope || ':.:', `${scope}pay-twin`],
    subjectPrefix: [':*:', `${scope}hr-`],
    format: ['resolved', 'serialized'],
    referenceFormat: ['qualified'],
    findTags: ['*'],
    page: range(12, 2).map(String),
    filter: ['hr', 'field'],
    limit: ['500'],
    scope: ['weir.registry', 'weir.exporter', 'weir.delivery'],
    expression: ['-1h:weir.exporter:errors{exporter=*}:max', '-1h:weir.registry:schema_changes:max'],
  };
  return { params: (name: string) => pools.find(([pattern]) => pattern.test(name))?.[1] ?? [], queries };
}

/** Refusals and verdicts, whose words come from what the subject refers to or what refers to it. */
async function provoke(client: Client, subjects: string[]) {
  const texts: string[] = [];
  for (const subject of subjects) {
    const path = subjectPath(subject);
    const referring = { schema: record('Probe'), references: [{ name: 'Pay', subject, version: 1 }] };
    for (const body of [...PROBES, referring, {}]) {
      texts.push((await client.post(`/compatibility${path}/versions?verbose=true`, body)).text);
      texts.push((await client.post(path, body)).text);
    }
    if (subject.endsWith('JSON-value')) texts.push((await client.post(`${path}/versions`, PROBES[1])).text);
    if (subject.endsWith('twin')) texts.push((await client.delete(path)).text);
  }
  return texts.filter((text) => mentions(text, COVERT));
}

describe.each([
  ['the default context', ''],
  ['a named context', ':.eu:'],
])('a key with a prefix in %s', (_context, scope) => {
  it('learns nothing of other subjects from any answer, mail or export', async () => {
    const { world, destination, key, operator, subjects, alertIds } = await entangledWeir(scope);
    const paths = await pathsToRead(world, await crawlOf(world, scope, subjects, alertIds));
    paths.push(...alertIds.map((id): [string, string] => ['GET /history/job/{id}', `/history/job/${id}?limit=9`]));

    expect.soft(await findWord(key, paths, COVERT)).toEqual(new Map());
    expect.soft(await provoke(key, subjects)).toEqual([]);
    expect.soft((await key.get(`/leads?filter=${COVERT}*`)).body.num_results).toBe(0);
    const mail = await mailTo(world.weir, 'limited@example.com');
    expect.soft(mail.filter((text) => mentions(text, COVERT)).map((text) => text.slice(0, 150))).toEqual([]);
    const exported = await versionsIn(destination);
    expect.soft(JSON.stringify(exported)).not.toContain(COVERT);

    // The same search finds plenty for an operator, and the key was told of its own subjects.
    const telling = paths.filter(([name]) => TELL_OPERATORS.includes(name));
    expect([...(await findWord(operator, telling, COVERT)).keys()].sort()).toEqual(TELL_OPERATORS.toSorted());
    expect(await provoke(operator, subjects)).not.toEqual([]);
    const operatorMail = await mailTo(world.weir, 'operator@example.com');
    expect(operatorMail.filter((text) => text.includes(`${COVERT}Field2`)).length).toBeGreaterThanOrEqual(3);
    expect(mail.filter((text) => text.includes('pay-AVRO-value')).length).toBeGreaterThanOrEqual(3);
    expect(exported.map(({ subject }) => subject)).toContain(`${scope}pay-twin`);
  });
});

describe('a change to a subject that refers to another', () => {
  it('is told in full to the keys that cover both, and once, without its details, to the others', async () => {
    const weir = await startWeir({ auth: true });
    for (const version of [1, 2]) {
      await register(weir, 'pay-staff', record('Staff', ...(version === 2 ? ['salary'] : [])));
      const references = [{ name: 'Staff', subject: 'pay-staff', version }];
      await register(weir, 'pay-runs', record('Run', { name: 'staff', type: 'Staff' }), { references });
    }
    await weir.settle();

    for (const [subjectPrefix, summary] of [
      ['pay-', 'added field staff.salary; changed references'],
      ['pay-r', "added version 2; the details are withheld, as they concern a subject outside this key's prefix"],
    ]) {
      const key = await weir.withKey({ role: 'reader', subjectPrefix });
      const [change] = (await key.get('/weir/v1/changes')).body;
      expect(change.summary.join('; ')).toBe(summary);
      const leads = (await key.get('/leads?filter=%22pay%20runs%22')).body.leads;
      expect(leads.map(({ description }) => description.replace(/ \(by .*/, ''))).toEqual([
        summary,
        'added the subject',
      ]);
    }
  });
});

describe('another owner', () => {
  it('finds a private alert in no answer but the leads that tell of its incidents', async () => {
    const world = await populatedWeir();
    const paths = await pathsToRead(world, { params: () => [], queries: { ownername: [OWNER], page: ['2', '3'] } });
    const stranger = await world.weir.withKey({ owner: 'bob', role: 'writer' });

    const shown = [...(await findWord(stranger, paths, PRIVATE)).keys()];
    expect(shown.filter((name) => !/^GET \/(leads|annotations)/.test(name))).toEqual([]);
    const telling = ['GET /alert/list', 'GET /alerts', 'GET /alerts/meta/user', 'GET /weir/v1/firing'];
    expect([
      ...(
        await findWord(
          world.owner,
          paths.filter(([name]) => telling.includes(name)),
          PRIVATE,
        )
      ).keys(),
    ]).toEqual(telling);
  });
});

describe("a context's IDs", () => {
  it('cannot be used up by a key that covers only part of the context', async () => {
    const weir = await startWeir({ auth: true });
    const importing = async (subjectPrefix: string, id: number) => {
      const key = await weir.withKey({ role: 'admin', subjectPrefix });
      const subject = encodeURIComponent(`${subjectPrefix}${id}`);
      await succeed(key.put(`/mode/${subject}`, { mode: 'IMPORT' }));
      return (await key.post(`/subjects/${subject}/versions`, { schema: record(`R${id}`), id })).status;
    };

    expect(await importing('pay-', 2 ** 31 - 1)).toBe(403);
    expect(await importing(':', 2 ** 31 - 1)).toBe(403);
    expect(await importing(':.eu:pay-', 2_000_000_001)).toBe(403);
    expect(await importing('pay-', 2_000_000_000)).toBe(200);
    expect((await register(weir, 'other', '"int"')).id).toBe(2_000_000_001);
    const writer = await weir.withKey({ role: 'writer', subjectPrefix: 'pay-' });
    expect((await register(writer, 'pay-next', '"long"')).id).toBe(2_000_000_002);

    expect(await importing(':.eu:', 2 ** 31 - 1)).toBe(200);
    expect(await importing(':.eu:pay-', 2_000_000_001)).toBe(200);
  });
});
