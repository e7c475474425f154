import * as z from 'zod/mini';
import { json, type Reply, route, type Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { name } from '../../http/input.ts';
import { alertOf } from '../editing/definitions.ts';
import type { Editor } from '../editing/editor.ts';
import { alertInput } from '../editing/inputs.ts';
import type { Alert } from '../model.ts';
import { showAlert } from '../views.ts';

/** Argus answers a deletion with 200 and no body. */
export const DELETED: Reply = { status: 200, body: '' };

export function alertRoutes(runtime: Runtime, editor: Editor): Route[] {
  const show = (alert: Alert): Reply => json(showAlert(alert, runtime.now()));

  return [
    route({
      method: 'POST',
      path: '/alerts',
      access: 'writer',
      body: alertInput,
      handle: async ({ caller, body }) => show(await editor.create(caller, body)),
    }),
    route({
      method: 'GET',
      path: '/alerts/{id}',
      access: 'reader',
      handle: async ({ caller, params }) => show(await editor.read(caller, params.id)),
    }),
    route({
      method: 'PUT',
      path: '/alerts/{id}',
      access: 'writer',
      body: alertInput,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, (before, author) => {
          const after = alertOf(before, body, author);
          const verb = after.enabled === before.enabled ? 'updated' : after.enabled ? 'enabled' : 'disabled';
          return { alert: after, deed: `${verb} the alert` };
        });
        return show(alert);
      },
    }),
    route({
      method: 'DELETE',
      path: '/alerts/{id}',
      access: 'writer',
      async handle({ caller, params }) {
        await editor.edit(caller, params.id, () => ({ deed: 'deleted the alert' }));
        return DELETED;
      },
    }),
    route({
      method: 'GET',
      path: '/alerts/{id}/clone',
      access: 'writer',
      query: z.object({ alertname: name }),
      handle: async ({ caller, params, query }) => show(await editor.clone(caller, params.id, query.alertname)),
    }),
  ];
}
