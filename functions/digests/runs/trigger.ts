import { BlockList, isIP } from 'node:net';
import * as z from 'zod/mini';
import { currentSettings } from '../../configs/index.ts';
import { type Caller, isOperator } from '../../platform/caller.ts';
import { HttpError, route, type Route, validate } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { FREQUENCIES, frequency } from '../alerts/frequency.ts';
import { ok } from '../http.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { PlanStore } from './plan-store.ts';
import { runOnDemand } from './window.ts';

const triggerQuery = z.object({ frequency: z.optional(frequency) });

/** Compares addresses and not their spellings: `::ffff:10.0.0.1` is `10.0.0.1`. */
export function isListed(address: string, addresses: readonly string[]): boolean {
  const familyOf = (text: string): 'ipv4' | 'ipv6' => (isIP(text) === 4 ? 'ipv4' : 'ipv6');
  const list = new BlockList();
  for (const each of addresses) list.addAddress(each, familyOf(each));
  return isIP(address) !== 0 && list.check(address, familyOf(address));
}

export function triggerRoute(runtime: Runtime): Route {
  const plans = new PlanStore(runtime);
  const leads = new LeadStore(runtime);

  async function admit(caller: Caller | undefined, sourceIp: string): Promise<void> {
    if (caller && isOperator(caller)) return;
    if (isListed(sourceIp, (await currentSettings(runtime))['alert.trigger.allowlist'])) return;
    throw new HttpError(401, "This needs an operator's key, or a source address in alert.trigger.allowlist.");
  }

  return route({
    method: 'POST',
    path: '/alert/trigger',
    access: 'public',
    query: z.unknown(),
    async handle({ request, query, caller, log }) {
      await admit(caller, request.sourceIp);
      const chosen = validate(triggerQuery, query, 'The query').frequency;
      const { sequence } = await leads.head();
      const runs = (chosen ? [chosen] : FREQUENCIES).map((each) => runOnDemand(each, runtime.now(), sequence));
      const batches = await plans.start(runs);

      // Loaded on first use: no other route needs SQS.
      const { queueBatches } = await import('./batch-queue.ts');
      // The run is stored, so the planner queues it within minutes if this fails.
      await queueBatches(runtime, batches).catch((error: unknown) => log.error('digest run not queued', error));
      return ok();
    },
  });
}
