import { type Notice, type Notification, Outbox, WRITES_PER_NOTIFICATION } from '../../functions/delivery/index.ts';
import { inChunks } from '../../functions/platform/async.ts';
import { MAX_TRANSACTION_WRITES, transact } from '../../functions/platform/dynamodb/index.ts';
import { secretVariable, tableVariable } from '../../functions/platform/resources.ts';
import type { Runtime } from '../../functions/platform/runtime.ts';
import { timeOrderedId } from '../../functions/platform/time.ts';
import { secretIdOf, tableNameOf } from '../../local/addresses.ts';
import { clientConfigFor } from '../../local/aws/client-config.ts';
import { ROUTING_KEY } from '../support/receivers.ts';
import type { TestWeir } from '../support/weir.ts';

type Draft<Each = Notification> = Each extends Notification ? Omit<Each, 'id' | 'kind'> : never;

const runtimes = new WeakMap<TestWeir, Runtime>();

/** That of a feature which writes to the outbox. */
export function runtimeOf(weir: TestWeir): Runtime {
  const { aws, now } = weir.local.host;
  const env = {
    [tableVariable('outbox')]: tableNameOf('outbox'),
    [tableVariable('vault')]: tableNameOf('vault'),
    [tableVariable('settings')]: tableNameOf('settings'),
    [secretVariable('encoder_secret')]: secretIdOf('encoder_secret'),
  };
  const fresh = { env, aws: clientConfigFor(aws), now, elapsed: () => performance.now(), writeLog: () => {} };
  return runtimes.get(weir) ?? runtimes.set(weir, fresh).get(weir)!;
}

/** Puts messages in the outbox, and gives their IDs. */
export async function enqueue(weir: TestWeir, drafts: Draft[]) {
  const runtime = runtimeOf(weir);
  const all = drafts.map((draft) => ({ ...draft, id: timeOrderedId(runtime.now()), kind: 'alert' }));
  for (const chunk of inChunks(all, Math.floor(MAX_TRANSACTION_WRITES / WRITES_PER_NOTIFICATION))) {
    await transact(runtime, await new Outbox(runtime).toNotify(chunk));
  }
  return all.map(({ id }) => id);
}

/** Also waits for the attempts. */
export async function notify(weir: TestWeir, ...drafts: Draft[]) {
  const ids = await enqueue(weir, drafts);
  await weir.settle();
  return ids;
}

export const notice = (title: string): Notice => ({ title, lines: [], links: [], severity: 'error' });

export const hook = (to: string, n: unknown = 1, thread?: string): Draft => ({
  channel: 'webhook',
  to,
  content: { n },
  thread,
});
export const slackPost = (to: string, title: string): Draft => ({ channel: 'slack', to, content: notice(title) });
export const chatterPost = (to: string): Draft => ({ channel: 'chatter', to, content: notice('Lag') });
export const page = (action: 'trigger' | 'resolve', dedupKey = 'lag'): Draft => ({
  channel: 'pagerduty',
  to: ROUTING_KEY,
  content: { ...notice('Lag'), action, dedupKey },
});

export const range = (length: number) => Array.from({ length }, (_, i) => i);

export async function delivery(weir: TestWeir, id: string | undefined) {
  return (await weir.get(`/weir/v1/deliveries/${id}`)).body;
}

/** Every item of a table, as DynamoDB holds it. */
export async function itemsOf(weir: TestWeir, table: 'outbox' | 'vault' | 'settings') {
  const input = { TableName: tableNameOf(table) };
  const { body } = await weir.local.host.aws({ service: 'dynamodb', operation: 'Scan', input });
  return (body as { Items: Record<string, { S?: string }>[] }).Items;
}
