import { describe, expect, it } from 'vitest';
import { ADMIN_KEY, startWeir } from '../../support/weir.ts';
import { KEY, type Meddler, proxyTo, smoke, stateOf } from './support.ts';

const refusal = (status: number, message: string) => ({ status, text: JSON.stringify({ message }) });

/** Runs behind a proxy, and requires that the run fails and still leaves nothing. */
async function failuresBehind(meddle: Meddler, ...flags: string[]) {
  const weir = await startWeir({ auth: true });
  const before = await stateOf(weir);
  const { code, stdout, failed } = await smoke(await proxyTo(weir, meddle), ...flags);
  expect(code, stdout).toBe(1);
  expect(stdout).not.toContain(ADMIN_KEY.secret);
  expect(await stateOf(weir), stdout).toEqual(before);
  return failed;
}

const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('weir smoke on a faulty deployment', () => {
  it('names the subject that a proxy breaks by decoding %2F', async () => {
    const failed = await failuresBehind(({ path }, forward) => forward({ path: path.replaceAll('%2F', '/') }));
    expect(failed).toEqual(matching(/^FAIL paths .* 'a\/b\.proto' was refused: .* may be decoding/));
  });

  it('names the subjects that a proxy silently changes, and removes them by the same way', async () => {
    const change = (path: string) =>
      path
        .replaceAll('%252F', '%2F')
        .replaceAll('%2B', '%20')
        .replace(/%C3%A9/, 'e');
    const failed = await failuresBehind(({ path }, forward) => forward({ path: change(path) }));
    expect(failed).toEqual(matching(/'a%2Fb' was stored as '\S+a\/b' .* as '\S+a b c;d\?' 'é' was stored as '\S+-e'/));
  });

  it('finds a fault in each feature in one run', async () => {
    const failed = await failuresBehind(async ({ method, path, headers }, forward) => {
      const rewritten = async (from: string | RegExp, to: string) => {
        const reply = await forward();
        return { ...reply, text: reply.text.replace(from, to) };
      };
      if (path === '/') return refusal(403, 'Missing Authentication Token');
      if (path === '/leads' && method === 'GET') return forward({ headers: { authorization: `Bearer ${KEY}` } });
      if (path === '/weir/v1/health') return rewritten('"problems":[]', '"problems":["It is on fire."]');
      if (path === '/weir/v1/settings' && headers.authorization)
        return refusal(400, `Bad: ${KEY} ${headers.authorization}`);
      if (path.endsWith('.js')) return { ...(await forward()), headers: {} };
      if (path === '/weir/v1/openapi.json') return { status: 200, text: '<html>' };
      if (path.startsWith('/compatibility/')) return rewritten('false', 'true');
      if (method === 'POST' && path === '/weir/v1/keys') return rewritten('"id"', '"key"');
      if (path.includes('-copy') && path.endsWith('/versions/1')) return rewritten(/"id":\d+/, '"id":77');
      if (path.startsWith('/leads?')) return { status: 200, text: '{"leads":[]}' };
      if (path.startsWith('/metrics?')) return rewritten(':42', ':41');
      if (path === '/weir/v1/firing') return rewritten('"silenced":true', '"silenced":false');
      if (path.endsWith('password')) return rewritten('"value":null', `"value":"${ADMIN_KEY.secret}"`);
      return forward();
    });
    expect(failed).toEqual(
      matching(
        /^FAIL routing .* Missing Authentication Token \(GET \S+ answered 403\)/,
        /^FAIL access .* GET \/leads with no key should get 401, but was accepted/,
        /^FAIL health .* It is on fire/,
        /^FAIL settings .* Bad: root:\[hidden\] Basic \[hidden\]/,
        /^FAIL console .* 'text\/plain', and a browser needs text\/javascript/,
        /^FAIL openapi .* not JSON/,
        /^FAIL registry an incompatible .* expected false, got true/,
        /^FAIL keys .* id is missing/,
        /^FAIL exporters .* expected 1, got 77/,
        /^FAIL digests .* The leads found/,
        /^FAIL alerts .* The series: .*42.* got .*41/,
        /^FAIL triggers .* during the silence/,
        /^FAIL configs .* can be read back/,
      ),
    );
  });

  it("notices a key's secret going unchecked, and a backup that would miss writes", async () => {
    const failed = await failuresBehind(({ path, headers: { authorization = '' } }, forward) => {
      const hasWrongSecret = /^wk\w+:wrong$/.test(atob(authorization.replace('Basic ', '')));
      if (hasWrongSecret) return { status: 200, text: '[]' };
      return path.endsWith('/maintenance/head') && authorization ? { status: 200, text: '{"sequence":1}' } : forward();
    });
    expect(failed).toEqual(matching(/backup would end at change 1/, /wrong secret should get 401, but was accepted/));
  });

  it('names the background function that does not work, and the cause of unsent mail', async () => {
    const weir = await startWeir();
    weir.intercept(async (call, next, name) => {
      if (name === 'lead-feeder' || call.service === 'ses') throw new Error('No route to the service.');
      return next(call);
    });
    const url = await proxyTo(weir, async ({ path }, forward) => {
      // Whatever can be done is done before the run looks, so it need not wait.
      if (/^\/(exporters\/.*status|weir\/v1\/deliveries)/.test(path)) await weir.settle();
      return forward();
    });
    const { code, failed } = await smoke(url, '--tick', '--wait', '0.01');
    expect(code).toBe(1);
    expect(failed).toEqual(
      matching(/no lead\. Check .* lead-feeder/, /Check the minute schedule/, /Delivery \S+ is retrying/),
    );
  });

  it('says what it could not remove, which --clean then removes', async () => {
    const weir = await startWeir({ auth: true });
    const before = await stateOf(weir);
    const url = await proxyTo(weir, ({ method }, forward) =>
      method === 'DELETE' ? refusal(403, 'Blocked.') : forward(),
    );

    const { code, stdout, failed, name } = await smoke(url);
    expect(code).toBe(1);
    expect(failed.filter((line) => line.includes('is removed Blocked.'))).toHaveLength(8);
    expect(stdout).toContain(`--clean ${name}`);
    expect(stdout).not.toContain('Cleaned up');
    const left = await stateOf(weir);
    expect(left).not.toEqual(before);
    // A client that asks for a subject of its own, and names no context, must not be given one of these.
    const subjects: string[] = (await weir.get('/subjects?subjectPrefix=:*:')).body;
    expect(subjects.filter((subject) => !subject.includes(`:${name}-`))).toEqual([]);

    expect((await smoke(weir.url, '--clean', 'weir-smoke-0123456789ab')).code).toBe(0);
    expect(await stateOf(weir)).toEqual(left);
    expect(await smoke(weir.url, '--clean', name)).toMatchObject({ code: 0, failed: [] });
    expect(await stateOf(weir)).toEqual(before);
  });
});
