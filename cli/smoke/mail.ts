import * as z from 'zod/mini';
import { path } from '../client.ts';
import { eventually, get, type Probe, Skip } from './probe.ts';

export const delivery = z.object({
  id: z.string(),
  target: z.string(),
  state: z.string(),
  attempts: z.array(z.object({ failure: z.nullable(z.object({ code: z.string(), reason: z.string() })) })),
});

/** SES's mailbox simulator takes mail, even in the sandbox, and shows it to nobody. */
export const simulatorAddress = ({ name }: Probe): string => `success+${name}@simulator.amazonses.com`;

export async function hasSender({ api }: Probe): Promise<boolean> {
  return Boolean((await get(api, '/weir/v1/settings/mail.sender', z.object({ value: z.unknown() }))).value);
}

/** Without a sender, a mail would wait in the outbox, from which nothing can take it back. */
export async function skipWithoutSender(probe: Probe): Promise<void> {
  if (!(await hasSender(probe))) throw new Skip('mail.sender is not set');
}

export function awaitDelivery(probe: Probe, id: string): Promise<void> {
  return eventually(probe, async () => {
    const { state, attempts } = await get(probe.api, path`/weir/v1/deliveries/${id}`, delivery);
    if (state === 'sent') return undefined;
    const failure = attempts.at(-1)?.failure;
    if (failure) throw new Error(`Delivery ${id} is ${state}: ${failure.code}: ${failure.reason}`);
    return `delivery ${id} is ${state}. Check the function outbox-sender and its queue.`;
  });
}
