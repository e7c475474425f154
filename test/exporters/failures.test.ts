import { describe, expect, it, vi } from 'vitest';
import { range } from '../support/schemas.ts';
import { serveEmbeddedDynamo, startInstances } from '../support/shared-dynamo.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';
import {
  add,
  command,
  createExporter,
  EVENTUALLY,
  expectMirrored,
  type Fault,
  listed,
  proxyTo,
  remove,
  settledStatus,
  startPair,
  statusOf,
  succeed,
} from './support.ts';

const isImport = (request: string) => /^POST .*\/versions$/.test(request);
const BROKEN = { status: 400, body: { __type: 'ValidationException' } };
const forEver = () => new Promise<never>(() => undefined);
const problemsOf = async (weir: TestWeir) =>
  (await weir.get('/weir/v1/health')).body.checks.find(({ name }: { name: string }) => name === 'exporters').problems;

describe('an outage', () => {
  it('is retried with its cause in the trace, and ends with no move of the clock', async () => {
    const { source, destination, proxy } = await startPair();
    await createExporter(source, proxy.url);
    await source.settle();
    const faults: [Fault, string][] = [
      [{ status: 503, body: '<html>' }, 'answered 503'],
      [{ status: 429, headers: { 'retry-after': '3600' } }, 'answered 429'],
      ['drop', 'closed the connection'],
    ];
    for (const [i, [fault, cause]] of faults.entries()) {
      proxy.fault = () => fault;
      await add(source, `s${i}`, `f${i}`);
      expect(await settledStatus(source)).toMatchObject({
        state: 'RUNNING',
        offset: 0,
        trace: expect.stringContaining(cause),
      });
    }
    expect(await problemsOf(source)).toEqual([expect.stringContaining('1 exporter is retrying')]);

    proxy.fault = undefined;
    await expect.poll(() => listed(destination), EVENTUALLY).toHaveLength(3);
    await expectMirrored(source, destination);
    expect(await problemsOf(source)).toEqual([]);
  });

  it('that lasts is tried once a tick', async () => {
    const { source, destination, proxy } = await startPair();
    proxy.fault = () => ({ status: 500 });
    await add(source, 'orders');
    await createExporter(source, proxy.url);
    await source.advance('1h');
    proxy.requests.length = 0;
    await source.advance('10m', '1m');
    expect(proxy.requests).toHaveLength(10);

    proxy.fault = undefined;
    await source.advance('1m');
    await expectMirrored(source, destination);
  });

  it('of one destination delays no other, and does not keep Weir from stopping', async () => {
    const { source, destination, proxy } = await startPair();
    proxy.fault = forEver;
    await createExporter(source, proxy.url, { name: 'stuck' });
    await createExporter(source, destination.url);
    await add(source, 'first');
    await expect.poll(() => proxy.requests, EVENTUALLY).toHaveLength(1);
    await add(source, 'second');
    await expect.poll(() => listed(destination), EVENTUALLY).toHaveLength(2);
    // Its one call has not even timed out.
    expect((await statusOf(source, 'stuck')).trace).toBe('');
    await source.stop();
    expect(source.logs.filter(({ level }) => level !== 'INFO')).toEqual([]);
  });

  it("of Weir's own table loses nothing", async () => {
    const { source, destination } = await startPair();
    await createExporter(source, destination.url);
    await source.settle();
    source.intercept(async (call, next, name) =>
      name === 'exporter-worker' && JSON.stringify(call.input).includes('exported#') ? BROKEN : next(call),
    );
    await add(source, 'orders');
    expect(await settledStatus(source)).toMatchObject({
      state: 'RUNNING',
      trace: expect.stringContaining('Weir failed'),
    });
    source.intercept(undefined);
    await expectMirrored(source, destination);
  });

  it('of the worker itself shows as lag', async () => {
    const { source, destination } = await startPair();
    await createExporter(source, destination.url);
    await source.settle();
    source.intercept(async (call, next, name) => (name === 'exporter-worker' ? BROKEN : next(call)));
    await add(source, 'orders');
    await source.advance('5m');
    expect(await problemsOf(source)).toEqual([]);
    await source.advance('1m');
    expect(await problemsOf(source)).toEqual([expect.stringContaining('over 5 minutes behind')]);
  });

  it('of one URL moves on to the next', async () => {
    const { source, destination, proxy } = await startPair();
    proxy.fault = () => 'drop';
    await add(source, 'orders');
    await createExporter(source, `${proxy.url}, ${destination.url}/`);
    await expectMirrored(source, destination);
    expect(proxy.requests).toHaveLength(1);
  });
});

describe('a refusal', () => {
  it.each([
    ['an ID', 'theirs', 'delete its holder for good'],
    ['a version', 'orders', 'has another schema as that version'],
  ])('for %s that is taken pauses at that change, until it is mended', async (_what, taken, advice) => {
    const { source, destination } = await startPair();
    await createExporter(source, destination.url);
    await add(source, 'fine');
    await source.settle();
    await add(destination, taken, 'theirs');
    await add(source, 'orders', 'ours');
    await add(source, 'later', 'x');
    expect(await settledStatus(source)).toMatchObject({
      state: 'PAUSED',
      offset: 1,
      trace: expect.stringContaining(advice),
    });
    expect(await listed(destination)).toEqual(['fine v1 #1', `${taken} v1 #2`]);
    expect((await destination.get(`/mode/${taken}`)).status).toBe(404);
    expect(await problemsOf(source)).toEqual([expect.stringContaining('paused by a refusal')]);

    await remove(destination, taken, { permanent: true });
    await command(source, 'resume');
    await expectMirrored(source, destination);
  });

  it.each<Fault>([{ status: 404, body: 'Not Found' }, { status: 200, body: '<html>' }, { status: 302 }])(
    'by what is not a registry points at the URL: %j',
    async (fault) => {
      const { source, proxy } = await startPair();
      proxy.fault = () => fault;
      await add(source, 'orders');
      await createExporter(source, proxy.url);
      expect(await settledStatus(source)).toMatchObject({ state: 'PAUSED', trace: expect.stringContaining('URL') });
    },
  );

  it('by the address guard applies to an exporter that already exists', async () => {
    const { source, proxy } = await startPair();
    await createExporter(source, proxy.url);
    await succeed(source.put('/weir/v1/settings/outbound.allow.loopback', { value: false }));
    source.passRealTime(5000);
    await add(source, 'orders');
    expect(await settledStatus(source)).toMatchObject({
      state: 'PAUSED',
      trace: expect.stringContaining('outbound.allow.loopback'),
    });
    expect(proxy.requests).toEqual([]);
  });
});

describe('a worker', () => {
  async function withBacklog(source: TestWeir, count: number) {
    for (const i of range(count)) await add(source, `s${i % 3}`, `f${i}`);
  }

  it('stops at a pause, which a healthy start allows only by force', async () => {
    const { source, destination, proxy } = await startPair();
    await withBacklog(source, 6);
    let release = () => {};
    proxy.fault = (request) => (isImport(request) ? new Promise<void>((resolve) => (release = resolve)) : undefined);
    await createExporter(source, proxy.url);
    await expect.poll(() => proxy.requests.some(isImport), EVENTUALLY).toBe(true);
    expect((await source.put('/exporters/link/pause')).body.error_code).toBe(40962);

    await command(source, 'pause?force=true');
    const before = proxy.writes();
    proxy.fault = undefined;
    release();
    expect(await settledStatus(source)).toMatchObject({ state: 'PAUSED', trace: '' });
    expect(proxy.writes()).toEqual(before);
    await command(source, 'resume');
    await expectMirrored(source, destination);
  });

  it('hands a backlog to the next invocation when its time is up', async () => {
    const { source, destination, proxy } = await startPair();
    await withBacklog(source, 12);
    // The local runtime measures an invocation's time by this clock.
    let skipped = 0;
    const realNow = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + skipped);
    proxy.fault = (request) => void (skipped += isImport(request) ? 40_000 : 0);
    const wakeUps = { count: 0 };
    source.intercept((call, next, name) => {
      if (name === 'exporter-worker' && call.operation === 'PutItem') wakeUps.count += 1;
      return next(call);
    });
    await createExporter(source, proxy.url);
    await expectMirrored(source, destination).finally(() => clock.mockRestore());
    expect(proxy.requests.filter(isImport)).toHaveLength(12);
    expect(wakeUps.count).toBeGreaterThanOrEqual(3);
  });

  it('runs an exporter alone, and takes over from one that died', async () => {
    const [one, two] = await startInstances(2, await serveEmbeddedDynamo());
    const destination = await startWeir();
    const proxy = await proxyTo(destination);
    await withBacklog(one, 9);
    await createExporter(one, proxy.url);
    await Promise.all([one.advance('1m'), two.advance('1m'), add(two, 's0', 'more')]);
    await two.settle();
    await expectMirrored(one, destination);
    expect(proxy.requests.filter(isImport)).toHaveLength(10);

    // The first worker loses its table in the middle of a call, and so never lets go.
    proxy.fault = () => {
      one.intercept(async () => BROKEN);
      proxy.fault = undefined;
    };
    await add(one, 's1', 'last');
    await one.settle();
    expect(await listed(destination)).toHaveLength(10);
    const ageing = setInterval(() => two.passRealTime(2000), 50);
    await two.advance('1m').finally(() => clearInterval(ageing));
    await expectMirrored(two, destination);
  });
});
