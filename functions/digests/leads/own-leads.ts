import { oncePerRuntime, type Runtime } from '../../platform/runtime.ts';
import { clip } from '../../platform/text.ts';
import { type Lead, MAX_DESCRIPTION_LENGTH, MAX_NAME_LENGTH, type NewLead, OWN_ID_PREFIX } from './lead.ts';
import { LeadStore } from './lead-store.ts';

const storeOf = oncePerRuntime((runtime) => new LeadStore(runtime));

/** Publishes Weir's own leads. An ID need be unique only in its group, and giving it again makes no second lead. */
export function publishLeads(runtime: Runtime, leads: readonly NewLead[]): Promise<void> {
  return storeOf(runtime).publish(
    leads.map((lead) => ({
      ...lead,
      id: `${OWN_ID_PREFIX}${lead.group}:${lead.id}`,
      name: clip(lead.name, MAX_NAME_LENGTH),
      description: lead.description && clip(lead.description, MAX_DESCRIPTION_LENGTH),
    })),
  );
}

/** Those of Weir's own leads in the group that arrived since the time, newest first, among the latest `examined`. */
export async function ownLeadsSince(runtime: Runtime, group: string, time: number, examined: number): Promise<Lead[]> {
  const store = storeOf(runtime);
  const { sequence, arrivedAt } = await store.head();
  const found: Lead[] = [];
  if (arrivedAt < time) return found;
  for await (const lead of store.backwards(sequence, Math.max(0, sequence - examined))) {
    if (lead.arrivedAt < time) break;
    if (`${lead.id}`.startsWith(`${OWN_ID_PREFIX}${group}:`)) found.push(lead);
  }
  return found;
}
