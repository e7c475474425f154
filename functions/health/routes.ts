import type { HealthCheck } from '../platform/health.ts';
import { json, route, type Route } from '../platform/http/index.ts';
import type { Logger } from '../platform/log.ts';
import type { Runtime } from '../platform/runtime.ts';
import { VERSION } from '../platform/version.ts';
import { CHECKS } from './checks.ts';

interface Finding {
  readonly name: string;
  readonly status: 'ok' | 'degraded';
  readonly problems: readonly string[];
}

export function healthRoutes(runtime: Runtime): Route[] {
  async function run(name: string, check: HealthCheck, log: Logger): Promise<Finding> {
    const problems = await check(runtime).catch((error: unknown) => {
      log.error('health check failed', error, { name });
      return ['The check could not be made. The log has the cause, by request ID.'];
    });
    return { name, status: problems.length === 0 ? 'ok' : 'degraded', problems };
  }

  return [
    route({ method: 'GET', path: '/weir/v1/health/live', access: 'public', handle: () => json({ status: 'ok' }) }),
    route({
      method: 'GET',
      path: '/weir/v1/health',
      access: 'reader',
      async handle({ log }) {
        const checks = await Promise.all(Object.entries(CHECKS).map(([name, check]) => run(name, check, log)));
        const status = checks.every((each) => each.status === 'ok') ? 'ok' : 'degraded';
        return json({ status, version: VERSION, checks });
      },
    }),
  ];
}
