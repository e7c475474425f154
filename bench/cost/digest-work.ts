import { strictEqual } from 'node:assert';
import { withMeteredWeir } from './metered-weir.ts';
import { times, type Usage } from './usage.ts';

const SUBSCRIPTIONS = 50;
const LEADS = 20;

/** One digest's share of a run in which each alert matches twenty new leads. */
export function measureDigest(): Promise<Usage> {
  return withMeteredWeir(async (weir) => {
    for (let i = 0; i < SUBSCRIPTIONS; i += 1) {
      await weir.call('/alert/create', { filter: 'orders', recipient: 'ada@example.com', frequency: 'weekly' });
    }
    await weir.settle();
    const [confirmation] = await weir.call<{ text: string }[]>('/_local/mail');
    await weir.call(/\/auth\/confirm\?token=\S+/.exec(confirmation?.text ?? '')?.[0] ?? '', {});
    const leads = Array.from({ length: LEADS }, (_, id) => ({ id, name: `orders, version ${id}`, topic: 'orders' }));
    await weir.call('/leads', leads);

    const usage = await weir.usageOf(() => weir.call('/alert/trigger?frequency=weekly', {}));
    strictEqual(usage.mails, SUBSCRIPTIONS);
    return times(1 / SUBSCRIPTIONS, usage);
  });
}
