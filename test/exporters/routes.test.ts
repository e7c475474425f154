import { describe, expect, it } from 'vitest';
import { CERTIFICATES } from '../support/certificates.ts';
import { range } from '../support/schemas.ts';
import { START_TIME, startWeir } from '../support/weir.ts';
import { add, addReferrer, command, createExporter, listed, settledStatus, succeed } from './support.ts';

const URL_KEY = 'schema.registry.url';
const LOCAL = { [URL_KEY]: 'local:///' };
const AUTO = { contextType: 'AUTO' };
const codeOf = async (call: Promise<{ body: { error_code?: number } }>) => (await call).body.error_code;

describe('the lifecycle of an exporter', () => {
  it('goes from creation to deletion, with the documented refusals on the way', async () => {
    const weir = await startWeir();
    await add(weir, 'orders');
    expect((await weir.get('/exporters')).body).toEqual([]);
    const created = await weir.post('/exporters', { name: 'link', config: LOCAL });
    expect(created).toMatchObject({
      body: { name: 'link' },
      headers: { 'content-type': expect.stringContaining('schemaregistry') },
    });
    expect(await codeOf(weir.post('/exporters', { name: 'link', config: LOCAL }))).toBe(40960);
    expect((await weir.get('/exporters/link')).body).toEqual({
      name: 'link',
      contextType: 'AUTO',
      context: expect.stringMatching(/^lsrc-\w+$/),
      subjects: ['*'],
      config: LOCAL,
    });
    expect(await settledStatus(weir)).toEqual({ name: 'link', state: 'RUNNING', offset: 3, ts: START_TIME, trace: '' });

    const unpaused = [
      weir.put('/exporters/link', {}),
      weir.put('/exporters/link/config', {}),
      weir.put('/exporters/link/reset'),
      weir.delete('/exporters/link'),
    ];
    expect(await Promise.all(unpaused.map(codeOf))).toEqual([40963, 40963, 40963, 40963]);
    expect(await codeOf(weir.put('/exporters/link/resume'))).toBe(40961);

    await command(weir, 'pause', 'pause', 'reset');
    expect(await settledStatus(weir)).toMatchObject({ state: 'PAUSED', offset: 0 });
    await succeed(weir.put('/exporters/link', { contextType: 'custom', context: 'eu', subjects: ['orders'] }));
    expect(await codeOf(weir.put('/exporters/link', { subjects: ['a*b'] }))).toBe(40952);
    await command(weir, 'resume', 'pause');
    expect(await listed(weir)).toContain(':.eu:orders v1 #1');

    expect(await weir.delete('/exporters/link')).toMatchObject({ status: 204, text: '' });
    const gone = [
      ...['', '/status', '/config'].map((path) => weir.get(`/exporters/link${path}`)),
      ...['', '/config', '/pause', '/resume', '/reset'].map((path) => weir.put(`/exporters/link${path}`, {})),
      weir.delete('/exporters/link'),
      weir.get(`/exporters/${'x'.repeat(1100)}`),
    ];
    expect(new Set(await Promise.all(gone.map(codeOf)))).toEqual(new Set([40450]));
  });

  it('refuses what is not valid, and stores none of it', async () => {
    const weir = await startWeir({ settings: { 'outbound.allow.loopback': 'false' } });
    const remote = (more: object) => ({ config: { [URL_KEY]: 'https://registry.invalid', ...more } });
    const refused: [number, object[]][] = [
      [40950, [undefined, '', 'a/b', '..', 'x'.repeat(257), 7].map((name) => ({ name }))],
      [40951, [undefined, 'text', [], {}, { [URL_KEY]: '' }, { ...LOCAL, nested: {} }].map((config) => ({ config }))],
      [40951, ['ftp://a.invalid', 'https://a.invalid?b', weir.url].map((url) => remote({ [URL_KEY]: url }))],
      [40951, ['[hidden]', 'no colon'].map((value) => remote({ 'basic.auth.user.info': value }))],
      [
        40951,
        [remote({ 'basic.auth.user.info': 'a:b', 'bearer.auth.token': 't' }), remote({ 'bearer.auth.token': 'a\nb' })],
      ],
      [
        40951,
        [remote({ 'ssl.truststore.location': '/a.jks' }), remote({ 'ssl.keystore.key': CERTIFICATES.client.key })],
      ],
      [40951, [remote({ 'bearer.auth.credentials.source': 'OAUTHBEARER' }), remote({ note: 'x'.repeat(17_000) })]],
      [40951, [{ contextType: 'OTHER' }, { contextType: 'CUSTOM' }, { contextType: 'CUSTOM', context: 'a:b' }]],
      [40951, [{ contextType: 'NONE' }, { subjectRenameFormat: '${topic}' }]],
      [
        40952,
        ['a', [], [''], [1], ['*', 'a'], ['a', ':*:'], ['*a'], range(1001).map(String)].map((subjects) => ({
          subjects,
        })),
      ],
    ];
    for (const [code, bodies] of refused) {
      for (const body of bodies) {
        const { status, body: answer } = await weir.post('/exporters', { name: 'link', config: LOCAL, ...body });
        expect([status, answer.error_code], JSON.stringify(body).slice(0, 200)).toEqual([409, code]);
      }
    }
    expect((await weir.get('/exporters')).body).toEqual([]);
  });

  it('allows ten, however they race, and frees the place of one that is deleted', async () => {
    const weir = await startWeir();
    const create = (name: string) => weir.post('/exporters', { name, config: LOCAL });
    await succeed(create('link'));
    const codes = await Promise.all(range(12).map((i) => codeOf(create(`e${i}`))));
    expect(codes.filter(Boolean)).toEqual([40964, 40964, 40964]);
    await command(weir, 'pause');
    await succeed(weir.delete('/exporters/link'));
    await succeed(create('__proto__'));

    await succeed(weir.put('/weir/v1/settings/exporter.max.exporters', { value: 11 }));
    weir.passRealTime(5000);
    await succeed(create('constructor'));
    expect((await weir.get('/exporters')).body).toHaveLength(11);
  });

  it('costs one read, and logs nothing, at a tick with no exporter', async () => {
    const weir = await startWeir();
    const calls: string[] = [];
    weir.intercept((call, next, name) => {
      if (name === 'exporter-worker') calls.push(call.operation);
      return next(call);
    });
    await weir.advance('1m');
    expect(calls).toEqual(['Query']);
    expect(weir.logs.filter((line) => line.function === 'exporter-worker')).toEqual([]);
  });
});

describe('a key', () => {
  it('must be an administrator to command, and may be a reader to look', async () => {
    const weir = await startWeir({ auth: true });
    await createExporter(weir, 'local:///', AUTO);
    const writer = await weir.withKey({ role: 'writer' });
    const calls = [
      weir.anonymous.get('/exporters'),
      writer.get('/exporters/link/status'),
      writer.put('/exporters/link/pause'),
      writer.post('/exporters', {}),
    ];
    expect((await Promise.all(calls)).map(({ status }) => status)).toEqual([401, 200, 403, 403]);
  });

  it('with a prefix sees, exports and writes only within it', async () => {
    const [weir, destination] = [await startWeir({ auth: true }), await startWeir()];
    const team = await weir.withKey({ role: 'admin', subjectPrefix: 'team-' });
    await add(weir, 'team-orders');
    await add(weir, 'salaries', 'pay');
    await createExporter(weir, 'local:///', { ...AUTO, name: 'wide', subjects: ['unused'] });
    await createExporter(team, destination.url);
    await createExporter(team, 'local:///', { name: 'escape', subjectRenameFormat: 'out-${subject}' });

    expect((await team.get('/exporters')).body).toEqual(['escape', 'link']);
    expect(await codeOf(team.put('/exporters/wide/pause'))).toBe(40450);
    for (const subjects of [['salaries'], ['sal*'], ['.eu']]) {
      expect((await team.post('/exporters', { name: 'x', subjects, config: LOCAL })).status).toBe(403);
    }
    expect(await settledStatus(weir, 'escape')).toMatchObject({
      state: 'PAUSED',
      trace: expect.stringContaining('403'),
    });

    await addReferrer(weir, 'team-report', 'Report', ['R', 'salaries', 1]);
    const { state, trace } = await settledStatus(weir);
    expect([state, trace.includes('outside the prefix'), trace.includes('salaries')]).toEqual(['PAUSED', true, false]);
    expect(await listed(destination)).toEqual(['team-orders v1 #1']);
  });
});
