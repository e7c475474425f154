import { describe, expect, it } from 'vitest';
import { bindingsOf } from '../../lib/topology/index.ts';
import { findRoutes } from '../../scripts/openapi/routes.ts';
import { Client, type Request } from '../support/http.ts';
import { register } from '../support/schemas.ts';
import { ADMIN_KEY, startWeir, type TestWeir } from '../support/weir.ts';
import { SAMPLES } from './route-walk/samples.ts';
import { fill, type Sample } from './route-walk/table.ts';
import { OWNER, populatedWeir, PREFIX, type World } from './route-walk/world.ts';

const ROLES = ['reader', 'writer', 'admin'];
const READS = /^(Get|BatchGet|Query|Scan)/;
const routes = await findRoutes();
const functionOf = new Map(routes.map(({ name, functionName }) => [name, functionName]));

const LINK_ROUTES = [
  'GET /alert/delete',
  'GET /alert/unsubscribe',
  'GET /alert/view',
  'GET /auth/confirm',
  'POST /alert/delete',
  'POST /alert/unsubscribe',
  'POST /auth/confirm',
];

interface Visitor {
  label: string;
  client: Client;
  /** Absent without a valid key. */
  key?: { role: string; owner: string; subjectPrefix?: string };
}

async function visitorsOf(weir: TestWeir): Promise<Visitor[]> {
  const keys = [
    ...ROLES.flatMap((role) => [undefined, PREFIX].map((subjectPrefix) => ({ owner: OWNER, role, subjectPrefix }))),
    { owner: 'bob', role: 'writer' },
    { owner: 'bob', role: 'admin', subjectPrefix: PREFIX },
    { owner: 'bob', role: 'admin' },
  ];
  return [
    { label: 'no key', client: weir.anonymous },
    { label: 'a wrong secret', client: new Client(weir.url, `${ADMIN_KEY.id}:wrong`) },
    ...(await Promise.all(
      keys.map(async (key) => ({ label: Object.values(key).join(' '), client: await weir.withKey(key), key })),
    )),
  ];
}

/** The statuses with which a visitor may be turned away. None if it is to be served. */
function refusalsFor({ who, privateTo, name }: Sample, { key }: Visitor): number[] {
  const isOperator = key?.role === 'admin' && key.subjectPrefix === undefined;
  if (who === 'public') return [];
  if (who === 'link') return [400];
  if (who === 'trigger') return isOperator ? [] : [401];
  if (!key) return [401];
  if (who === 'operator') return isOperator ? [] : [403];
  if (ROLES.indexOf(key.role) < ROLES.indexOf(who)) return [403];
  if (name.includes('{context}') && key.subjectPrefix) return [403];
  const isAllowedIn = key.owner === OWNER || (isOperator && privateTo === 'its owner and operators');
  return privateTo && !isAllowedIn ? [400, 403, 404] : [];
}

/** Sends a request, and gives with its status every call by which the function may have changed something. */
async function watch(weir: TestWeir, client: Client, request: Request, functionName = 'registry') {
  const writes: string[] = [];
  weir.intercept((call, next, caller) => {
    if (caller === functionName && !READS.test(call.operation)) writes.push(call.operation);
    return next(call);
  });
  const { status } = await client.send(request);
  weir.intercept(undefined);
  return { status, writes };
}

/** Says what is wrong, unless the request gets one of the statuses and changes nothing. */
async function checkRefused({ weir }: World, sample: Sample, visitor: Visitor, request: Request, statuses: number[]) {
  const { status, writes } = await watch(weir, visitor.client, request, functionOf.get(sample.name));
  if (statuses.includes(status) && writes.length === 0) return [];
  return [`${request.method} ${request.path} with ${visitor.label} got ${status} and wrote [${writes.join()}]`];
}

async function walk(world: World, sample: Sample, visitors: Visitor[]) {
  const problems: string[] = [];
  const request = await sample.prepare(world);
  const isLink = sample.who === 'link';
  const unwelcome = isLink ? { ...request, path: request.path.replace('token=', 'token=x') } : request;
  for (const visitor of visitors) {
    const statuses = refusalsFor(sample, visitor);
    const methods = request.method === 'GET' && visitor === visitors[0] ? ['GET', 'HEAD'] : [request.method];
    for (const method of statuses.length > 0 ? methods : []) {
      problems.push(...(await checkRefused(world, sample, visitor, { ...unwelcome, method }, statuses)));
    }
  }

  // Only the first is sure to succeed, as the request may use up what it names.
  const welcome = isLink ? visitors.slice(0, 1) : visitors.filter((each) => refusalsFor(sample, each).length === 0);
  for (const [i, { client, label }] of welcome.entries()) {
    const { status, text } = await client.send(request);
    const isRepeat = i > 0 && (request.method !== 'GET' || sample.name.endsWith('/clone'));
    const statuses = isRepeat ? [200, 204, 400, 404, 409] : [200, 204];
    if (!statuses.includes(status)) problems.push(`${sample.name} with ${label} got ${status}: ${text.slice(0, 200)}`);
  }
  return problems;
}

describe('every route', () => {
  it('is listed once, with who may call it', () => {
    expect(SAMPLES.map(({ name }) => name).sort()).toEqual(routes.map(({ name }) => name).sort());
  });

  it("is closed to callers with no key, except mail's links, the console's files, liveness and the digest trigger", () => {
    const open = routes.filter(({ route }) => route.access === 'public').map(({ name }) => name);
    const others = ['GET /ui', 'GET /ui/assets/{name}', 'GET /weir/v1/health/live', 'POST /alert/trigger'];
    expect(open.sort()).toEqual([...LINK_ROUTES, ...others].sort());
  });

  it('serves those who may call it, and refuses all others before it changes anything', async () => {
    const world = await populatedWeir();
    const visitors = await visitorsOf(world.weir);
    for (const sample of SAMPLES) expect.soft(await walk(world, sample, visitors)).toEqual([]);
  });

  it("refuses a subject outside the key's prefix, however it is named", async () => {
    const world = await populatedWeir();
    await register(world.weir, 'hr-staff', '"string"');
    await world.weir.put(`/config/${PREFIX}alias`, { alias: 'hr-staff' });
    const visitor = { label: `the prefix ${PREFIX}`, client: world.owner };
    const outside = ['hr-staff', 'hr-absent', ':.:hr-staff', `:.eu:${PREFIX}orders`, ':.eu:', ':.__GLOBAL:'];

    for (const sample of SAMPLES.filter(({ name }) => name.includes('{subject}'))) {
      const followsAliases = /^\w+ \/(compatibility\/)?subjects/.test(sample.name);
      const own = await sample.prepare(world, { subject: world.subject });
      for (const subject of [...outside, ...(followsAliases ? [`${PREFIX}alias`] : [])]) {
        const request = { ...own, path: own.path.replace(world.subject, encodeURIComponent(subject)) };
        // What every subject inherits from can be read by every key.
        if (subject === ':.__GLOBAL:' && /^GET \/(config|mode)/.test(sample.name)) continue;
        expect.soft(await checkRefused(world, sample, visitor, request, [403])).toEqual([]);
      }
      expect
        .soft(await checkRefused(world, sample, visitor, { ...own, path: `/contexts/.eu${own.path}` }, [403]))
        .toEqual([]);
    }
  });

  it("asks an administrator for what a writer's routes can do to a whole context, or for good", async () => {
    const weir = await startWeir({ auth: true });
    const writer = await weir.withKey({ role: 'writer' });
    await register(writer, 'orders', '"string"');
    await writer.delete('/subjects/orders');
    for (const [method, path] of [
      ['DELETE', '/subjects/orders?permanent=true'],
      ['DELETE', '/subjects/orders/versions/1?permanent=true'],
      ['PUT', '/config/:.eu:'],
      ['PUT', '/contexts/.eu/config'],
      ['PUT', '/config/:.__GLOBAL:'],
    ] as const) {
      const request = { method, path, body: { compatibility: 'NONE' } };
      expect(await watch(weir, writer, request), path).toEqual({ status: 403, writes: [] });
    }
  });
});

describe('the API for links in mail', () => {
  const reached = bindingsOf('http').filter(({ reachedFromMail }) => reachedFromMail);

  it('has only the links behind it', () => {
    const served = routes.filter(({ functionName }) => reached.some((each) => each.functionName === functionName));
    expect(served.map(({ name }) => name).sort()).toEqual(LINK_ROUTES);
  });

  it("serves no other route, even to an operator's key", async () => {
    const weir = await startWeir({ auth: true });
    const headers = { authorization: `Bearer ${ADMIN_KEY.id}:${ADMIN_KEY.secret}` };
    const requestContext = { requestId: 'walk', stage: 'v1', identity: { sourceIp: '127.0.0.1' } };
    for (const { name, route } of routes.filter((each) => !LINK_ROUTES.includes(each.name))) {
      const path = fill(route.path, new Proxy({}, { get: () => 1 }));
      for (const { functionName } of reached) {
        const answer = await weir.local.invoke(functionName, {
          httpMethod: route.method,
          path,
          headers,
          requestContext,
        });
        expect(answer, name).toMatchObject({ statusCode: 404 });
      }
    }
  });
});
