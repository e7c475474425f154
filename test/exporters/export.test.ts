import { describe, expect, it } from 'vitest';
import { record, register, subjectPath } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';
import {
  add,
  addReferrer,
  command,
  createExporter,
  expectMirrored,
  listed,
  remove,
  settledStatus,
  startPair,
  succeed,
} from './support.ts';

describe('what is exported', () => {
  it('is the current state and then each change, with IDs, versions, metadata and rules', async () => {
    const { source, destination } = await startPair();
    const ruleSet = { domainRules: [{ name: 'check', type: 'CEL', expr: 'true' }] };
    await add(source, 'gone', 'x');
    await remove(source, 'gone', { permanent: true });
    await register(source, 'orders', record('R'), { metadata: { properties: { owner: 'é' } }, ruleSet });
    await add(source, 'orders', 'a');
    await remove(source, 'orders', { version: 1 });
    await register(source, 'acme/money.proto', 'syntax = "proto3"; message M { int32 a = 1; }', {
      schemaType: 'PROTOBUF',
    });
    await createExporter(source, destination.url);
    await expectMirrored(source, destination);

    await register(source, ':.eu:a b+c%', '{"type":"object"}', { schemaType: 'JSON' });
    await add(source, ':.:..');
    await add(source, 'orders', 'b');
    await remove(source, 'acme/money.proto');
    await expectMirrored(source, destination);
    expect(await listed(destination)).toHaveLength(6);
    const modes = await Promise.all(['/mode/orders', '/mode'].map((path) => succeed(destination.get(path))));
    expect(modes).toEqual([{ mode: 'IMPORT' }, { mode: 'READWRITE' }]);
  });

  it('closes a context that it alone fills, and only its own subjects in a shared one', async () => {
    const { source, destination } = await startPair();
    await add(source, 'orders');
    await add(destination, ':.shared:theirs');
    await remove(destination, ':.shared:theirs');
    for (const context of ['own', 'shared']) {
      await createExporter(source, destination.url, { name: context, contextType: 'CUSTOM', context });
    }
    await source.settle();
    expect((await destination.get('/mode/:.own:')).body).toEqual({ mode: 'IMPORT' });
    expect((await destination.get('/mode/:.shared:')).status).toBe(404);
    expect(await listed(destination)).toEqual([
      ':.own:orders v1 #1',
      ':.shared:orders v1 #1',
      ':.shared:theirs v1 #1 deleted',
    ]);
  });

  it('brings references first, renamed, from outside the filter too, and follows their deletes', async () => {
    const { source, destination } = await startPair();
    await addReferrer(source, ':.common:zone', 'Zone');
    await addReferrer(source, 'place', 'Place', ['Zone', ':.common:zone', 1]);
    await addReferrer(source, 'order', 'Order', ['Place', 'place', 1]);
    await add(source, 'other');
    const fields = { subjects: ['order'], contextType: 'CUSTOM', context: 'dc', subjectRenameFormat: '$&_${subject}' };
    await createExporter(source, destination.url, fields);
    await source.settle();
    expect(await listed(destination)).toEqual([
      ':.dc.common:$&_zone v1 #1',
      ':.dc:$&_order v1 #2',
      ':.dc:$&_place v1 #1',
    ]);
    const referencesOf = async (subject: string) =>
      (await destination.get(`${subjectPath(subject)}/versions/1`)).body.references;
    expect(await referencesOf(':.dc:$&_order')).toEqual([{ name: 'Place', subject: '$&_place', version: 1 }]);
    expect(await referencesOf(':.dc:$&_place')).toEqual([{ name: 'Zone', subject: ':.dc.common:$&_zone', version: 1 }]);

    for (const subject of ['order', 'place', ':.common:zone']) await remove(source, subject, { permanent: true });
    expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING' });
    expect(await listed(destination)).toEqual([]);
  });

  it('copies within one registry by local:///, once, and into the default context', async () => {
    const weir = await startWeir({ auth: true });
    await add(weir, ':.staging:orders');
    await createExporter(weir, 'local:///', { name: 'promote', contextType: 'DEFAULT', subjects: ['.staging'] });
    await createExporter(weir, 'local:///', { contextType: 'CUSTOM', context: 'copy' });
    await weir.settle();
    expect(await listed(weir)).toEqual([
      ':.copy.staging:orders v1 #1',
      ':.copy:orders v1 #1',
      ':.staging:orders v1 #1',
      'orders v1 #1',
    ]);
  });
});

describe('deletes', () => {
  it('are not replayed by a reset, which mends what is missing and leaves the rest alone', async () => {
    const { source, destination, proxy } = await startPair();
    await createExporter(source, proxy.url);
    await add(source, 'orders');
    await remove(source, 'orders', { permanent: true });
    await add(source, 'orders', 'a');
    await add(source, 'retired');
    await remove(source, 'retired');
    await add(source, 'lost', 'b');
    await expectMirrored(source, destination);

    await remove(destination, 'lost', { permanent: true });
    proxy.requests.length = 0;
    await command(source, 'pause', 'reset', 'resume');
    await expectMirrored(source, destination);
    expect(proxy.writes()).toEqual(['PUT /mode/lost?force=true', 'POST /subjects/lost/versions']);
  });

  it('spare a subject of the same name that the exporter never wrote', async () => {
    const { source, destination } = await startPair();
    await add(destination, 'orders', 'theirs');
    await createExporter(source, destination.url);
    await command(source, 'pause');
    await add(source, 'orders');
    await remove(source, 'orders', { permanent: true });
    await command(source, 'resume');
    expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING', offset: 3 });
    expect(await listed(destination)).toEqual(['orders v1 #1']);
  });

  it('spare a version that the destination added to an exported subject', async () => {
    const { source, destination } = await startPair();
    await add(source, 'orders');
    await add(source, 'orders', 'a');
    await createExporter(source, destination.url);
    await expectMirrored(source, destination);
    await command(source, 'pause');
    await succeed(destination.put('/mode/orders', { mode: 'READWRITE' }));
    await add(destination, 'orders', 'a', 'theirs');

    await add(source, 'orders', 'a', 'ours');
    await command(source, 'resume');
    expect(await settledStatus(source)).toMatchObject({ state: 'PAUSED' });
    await remove(source, 'orders', { permanent: true });
    await command(source, 'resume');

    expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING', trace: '' });
    expect(await listed(destination)).toEqual(['orders v3 #3']);
  });

  it('follow when a version is replaced, or purged for an import, before the exporter looks', async () => {
    const { source, destination } = await startPair();
    await createExporter(source, destination.url);
    for (const subject of ['again', 'reused', ':.eu:purged']) await add(source, subject, subject.slice(-5));
    await expectMirrored(source, destination);

    await command(source, 'pause');
    await remove(source, 'again');
    await add(source, 'again', 'again');
    await remove(source, 'again', { version: 2, permanent: true });
    await remove(source, 'reused', { permanent: true });
    await add(source, 'reused', 'other');
    await remove(source, ':.eu:purged');
    await succeed(source.put('/mode/:.eu:', { mode: 'IMPORT' }));
    await command(source, 'resume');
    await expectMirrored(source, destination);
    expect(await listed(destination)).toEqual(['reused v1 #3']);
  });

  it('reach a referrer before its target after a reset, and keep a soft-deleted twin', async () => {
    const { source, destination } = await startPair();
    await add(source, 'a-target');
    await addReferrer(source, 'z-referrer', 'Z', ['R', 'a-target', 1]);
    await createExporter(source, destination.url);
    await command(source, 'pause');
    await remove(source, 'z-referrer');
    await remove(source, 'a-target');
    await add(source, 'a-target');
    await command(source, 'reset', 'resume');
    await expectMirrored(source, destination);

    const fresh = await startWeir();
    await createExporter(source, fresh.url, { name: 'fresh', subjects: ['a-target'] });
    await source.settle();
    expect(await listed(fresh)).toEqual(['a-target v1 #1 deleted', 'a-target v2 #1']);
  });
});

describe('two registries that export to each other', () => {
  async function linkBothWays(fieldsOf: (side: string) => Record<string, unknown>) {
    const { source: a, destination: b } = await startPair();
    await add(a, 'orders');
    await add(b, 'spare', 'x');
    await remove(b, 'spare', { permanent: true });
    await add(b, 'users', 'name');
    await createExporter(a, b.url, fieldsOf('a'));
    await createExporter(b, a.url, fieldsOf('b'));
    const settle = async () => {
      for (const weir of [a, b, a, b, a, b])
        expect(await settledStatus(weir)).toMatchObject({ state: 'RUNNING', trace: '' });
    };
    await settle();
    return { a, b, settle };
  }

  it('send nothing back, even from all contexts', async () => {
    const { a, b } = await linkBothWays(() => ({ contextType: 'AUTO' }));
    const [fromA, fromB] = await Promise.all(
      [a, b].map(async (weir) => (await weir.get('/exporters/link')).body.context),
    );
    expect(fromA).not.toBe(fromB);
    expect(await listed(a)).toEqual([`:.${fromB}:users v1 #2`, 'orders v1 #1']);
    expect(await listed(b)).toEqual([`:.${fromA}:orders v1 #1`, 'users v1 #2']);
  });

  it('stop renaming after one round', async () => {
    const { a } = await linkBothWays((side) => ({ subjectRenameFormat: `${side}.\${subject}` }));
    expect(await listed(a)).toEqual(['b.a.orders v1 #1', 'b.users v1 #2', 'orders v1 #1']);
  });

  it('leave each original to its owner when names are kept', async () => {
    const { a, b, settle } = await linkBothWays(() => ({}));
    await command(b, 'pause');
    await add(a, 'orders', 'more');
    await a.settle();
    await command(a, 'pause');
    await remove(a, 'orders', { version: 2 });
    await command(b, 'resume');
    await b.settle();
    await command(a, 'resume');
    await settle();
    expect(await listed(a)).toEqual(['orders v1 #1', 'orders v2 #3 deleted', 'users v1 #2']);
    expect(await listed(b)).toEqual(await listed(a));
    expect((await a.get('/mode/orders')).status).toBe(404);
  });
});
