import * as z from 'zod/mini';
import { path } from '../../client.ts';
import { register, removeContext, subjectOf } from '../contexts.ts';
import { awaitDelivery, delivery, simulatorAddress, skipWithoutSender } from '../mail.ts';
import { eventually, expectRefusal, expectSame, type Feature, get, ignoreGone, post, type Probe } from '../probe.ts';

const leadPage = z.object({ leads: z.array(z.object({ id: z.union([z.string(), z.number()]) })) });
const digestAlert = z.object({ id: z.string(), recipient: z.string() });
const alertPage = z.object({ alerts: z.array(digestAlert), next: z.optional(z.string()) });

const contextOf = ({ name }: Probe): string => `.${name}-lead`;

/** Starting a run of digests would mail the real subscribers, so no check does. */
export const digests: Feature = {
  name: 'digests',
  checks: [
    { claim: 'a lead is published and found by keyword', run: publishLead },
    { claim: 'a change to the registry becomes a lead', run: awaitSchemaLead },
    { claim: 'a mail link that is not signed is refused', run: tryUnsignedLink },
    { claim: "an alert is saved, and its confirmation is mailed to SES's simulator", run: saveAlert },
  ],
  async sweep(probe) {
    const { api } = probe;
    let after: string | undefined;
    do {
      const { alerts, next } = await get(api, '/alert/list', alertPage, { after });
      const own = alerts.filter(({ recipient }) => recipient === simulatorAddress(probe));
      for (const { id } of own) await api.delete(path`/alert/${id}`).catch(ignoreGone);
      after = next;
    } while (after !== undefined);
    await removeContext(api, contextOf(probe));
  },
};

async function publishLead({ api, name }: Probe): Promise<void> {
  // In one of Weir's own groups, so that no new group is offered to those who save alerts.
  await api.post('/leads', { id: name, name: `${name} published a lead`, source_group: 'schemas', source: name });
  const { leads } = await get(api, '/leads', leadPage, { filter: `"${name} published"` });
  expectSame('The leads found', leads, [{ id: name }]);
}

async function awaitSchemaLead(probe: Probe): Promise<void> {
  const { api, name } = probe;
  await register(api, subjectOf(probe, contextOf(probe), 'news'), { schema: '"string"' });
  await eventually(probe, async () => {
    const { leads } = await get(api, '/leads', leadPage, { filter: `"${name}-news"` });
    return leads.length > 0 ? undefined : 'there is no lead. Check the functions change-relay and lead-feeder.';
  });
}

async function tryUnsignedLink(probe: Probe): Promise<void> {
  await expectRefusal('A link with a wrong token', 400, probe.withKey().post('/auth/confirm', {}, { token: 'wrong' }));
}

async function saveAlert(probe: Probe): Promise<void> {
  await skipWithoutSender(probe);
  const { api, name } = probe;
  const recipient = simulatorAddress(probe);
  const { id } = await post(
    api,
    '/alert/create',
    { filter: name, recipient, frequency: 'weekly' },
    z.object({ id: z.string() }),
  );
  expectSame('The saved alert', await get(api, path`/alert/${id}`, digestAlert), { id, recipient });

  await eventually(probe, async () => {
    const recent = await get(api, '/weir/v1/deliveries', z.array(delivery), { limit: 200 });
    const confirmation = recent.find(({ target }) => target === recipient);
    if (!confirmation) return 'the confirmation is not among the latest deliveries.';
    await awaitDelivery(probe, confirmation.id);
    return undefined;
  });
}
