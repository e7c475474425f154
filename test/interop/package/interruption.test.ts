import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { KEY, proxyTo, smoke, stateOf } from '../../cli/smoke/support.ts';
import { spawnWeir } from '../../support/process.ts';
import { startWeir } from '../../support/weir.ts';

/** Starts `weir smoke`, and sends it `signal` while its first request to `route` is on the way. */
async function signalledAt(route: string, signal: NodeJS.Signals, ...flags: string[]) {
  const weir = await startWeir({ auth: true });
  const before = await stateOf(weir);
  const url = await proxyTo(weir, async ({ method, path }, forward) => {
    if (`${method} ${path}`.startsWith(route) && !run.child.killed) {
      run.child.kill(signal);
      await Promise.race([once(run.child.stderr, 'data'), run.ended]);
    }
    return forward();
  });
  const run = spawnWeir(['smoke', '--url', url, ...flags], { env: { WEIR_KEY: KEY } });
  return { weir, before, ...(await run.ended) };
}

describe('weir smoke, interrupted', () => {
  it.each([
    ['SIGINT', 'a write', 'POST /exporters'],
    ['SIGTERM', 'a wait', 'GET /history/job'],
  ] as const)('cleans up after %s during %s', async (signal, _during, route) => {
    const { weir, before, code, stdout } = await signalledAt(route, signal, '--tick');
    expect(code).toBe(2);
    expect(stdout).toContain('Cleaned up');
    expect(stdout).not.toMatch(/^(FAIL|ok +triggers)/m);
    expect(await stateOf(weir)).toEqual(before);
  });

  it('has printed the name by which a killed run is cleaned up', async () => {
    const { weir, before, stdout } = await signalledAt('GET /v3/', 'SIGKILL');
    expect(await stateOf(weir)).not.toEqual(before);
    expect((await smoke(weir.url, '--clean', /weir-smoke-\w+/.exec(stdout)![0])).code).toBe(0);
    expect(await stateOf(weir)).toEqual(before);
  });
});
