import * as z from 'zod/mini';
import type { Caller } from '../../platform/caller.ts';
import { HttpError, json, type Reply, route, type Route } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { ok } from '../http.ts';
import { AddressStore } from './address-store.ts';
import { type Alert, ALERT_ID_PATTERN, belongsTo, describeAlert } from './alert.ts';
import { AlertEditor, type Standing } from './alert-editor.ts';
import { AlertStore } from './alert-store.ts';
import { alertInput } from './input.ts';

/** About 10,000 ordinary alerts, and well within what Lambda can return. */
const MAX_LIST_BYTES = 3_000_000;

const SUPPRESSED = 'The recipient bounced or complained, and gets no mail until an operator lifts the suppression.';

const NOTES: Readonly<Record<Standing, readonly string[] | undefined>> = {
  confirmed: undefined,
  asked: ['A confirmation mail is being sent to the recipient. Digests start once its link is used.'],
  pending: ['A confirmation is pending: the recipient was already mailed in the past 24 hours.'],
  suppressed: [SUPPRESSED],
};

export function alertRoutes(runtime: Runtime): Route[] {
  const alerts = new AlertStore(runtime);
  const addresses = new AddressStore(runtime);
  const editor = new AlertEditor(runtime);

  async function describeAll(found: readonly Alert[]): Promise<object[]> {
    const stateOf = await addresses.findAll(found.map(({ address }) => address));
    return found.map((each) => ({
      ...describeAlert(each),
      confirmed: stateOf(each.address).confirmedBy === each.owner,
    }));
  }

  async function listPage(caller: Caller, after: string | undefined): Promise<{ page: Alert[]; next?: string }> {
    const page: Alert[] = [];
    let bytes = 0;
    for await (const alert of alerts.ofOwner(caller.owner, after)) {
      if (!belongsTo(caller, alert)) continue;
      if (bytes > MAX_LIST_BYTES) return { page, next: page.at(-1)?.id };
      bytes += Buffer.byteLength(JSON.stringify(describeAlert(alert)));
      page.push(alert);
    }
    return { page };
  }

  async function resendConfirmation(caller: Caller, id: string): Promise<Reply> {
    const standing = await editor.resendConfirmation(caller, id);
    if (standing === 'pending') throw new HttpError(400, 'A confirmation was mailed less than 5 minutes ago.');
    if (standing === 'suppressed') throw new HttpError(400, SUPPRESSED);
    return ok();
  }

  return [
    route({
      method: 'POST',
      path: '/alert/create',
      access: 'writer',
      body: alertInput,
      async handle({ body, caller }) {
        const { id, standing } = await editor.create(caller, body);
        // Clients of this API tell a pending confirmation by the missing status.
        return (standing === 'pending' ? json : ok)({ id, notes: NOTES[standing] });
      },
    }),
    route({
      method: 'GET',
      path: '/alert/list',
      access: 'reader',
      query: z.object({ after: z.optional(z.string().check(z.regex(ALERT_ID_PATTERN, "must be an alert's ID"))) }),
      async handle({ query, caller }) {
        const { page, next } = await listPage(caller, query.after);
        return json({ alerts: await describeAll(page.toSorted((a, b) => a.createdAt - b.createdAt)), next });
      },
    }),
    route({
      method: 'GET',
      path: '/alert/{id}',
      access: 'reader',
      handle: async ({ params, caller }) => json((await describeAll([await editor.require(caller, params.id)]))[0]),
    }),
    route({
      method: 'PUT',
      path: '/alert/{id}',
      access: 'writer',
      body: alertInput,
      handle: async ({ params, body, caller }) => ok({ notes: NOTES[await editor.replace(caller, params.id, body)] }),
    }),
    route({
      method: 'DELETE',
      path: '/alert/{id}',
      access: 'writer',
      async handle({ params, caller }) {
        const deleted = await alerts.delete([await editor.require(caller, params.id)]);
        if (deleted === 0) throw new HttpError(404, 'The alert has just been changed or deleted.');
        return ok();
      },
    }),
    // GET is what the API has always taken here. It needs a key, so no link scanner sets it off.
    ...(['POST', 'GET'] as const).map((method) =>
      route({
        method,
        path: '/alert/{id}/resend-confirmation',
        access: 'writer',
        handle: ({ params, caller }) => resendConfirmation(caller, params.id),
      }),
    ),
  ];
}
