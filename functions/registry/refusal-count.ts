/** A running total of refused registrations, for Weir's own series. It names no subject. */
import { expression, type Key, Table } from '../platform/dynamodb/index.ts';
import { HttpError, type Route } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { isOfSmokeRun } from '../platform/smoke-run.ts';

const TOTAL_KEY: Key = { pk: 'refusals', sk: 'total' };
const REFUSING_STATUSES = new Set([409, 422]);

/** Has the route that registers count what it refuses as incompatible, invalid or not permitted. */
export function countingRefusals(runtime: Runtime, route: Route): Route {
  if (route.method !== 'POST' || route.path !== '/subjects/{subject}/versions') return route;
  return {
    ...route,
    async handle(call) {
      try {
        return await route.handle(call);
      } catch (error) {
        const { subject }: { subject?: string } = call.params;
        if (error instanceof HttpError && REFUSING_STATUSES.has(error.status) && !isOfSmokeRun(subject)) {
          const counted = new Table(runtime, 'schemas').update(TOTAL_KEY, expression`ADD #total ${1}`);
          await counted.catch((cause) => call.log.error('refusal not counted', cause));
        }
        throw error;
      }
    },
  };
}

export async function readRefusalCount(runtime: Runtime): Promise<number> {
  const [item] = await new Table(runtime, 'schemas').list<{ total: number }>({
    where: expression`#pk = ${TOTAL_KEY.pk}`,
  });
  return item?.total ?? 0;
}
