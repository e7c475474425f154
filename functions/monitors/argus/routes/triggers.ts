import { HttpError, json, type Reply, route, type Route } from '../../../platform/http/index.ts';
import { withLinks, withoutTriggers, withTrigger } from '../definitions.ts';
import { type Editor, partOf } from '../editor.ts';
import { triggerInput } from '../inputs.ts';
import type { Alert } from '../model.ts';
import { showTrigger } from '../views.ts';
import { DELETED } from './alerts.ts';

const ALL = '/alerts/{id}/triggers';
const ONE = `${ALL}/{triggerId}`;

const showAll = (alert: Alert): Reply => json(alert.triggers.map((trigger) => showTrigger(alert, trigger)));
export const showOneTrigger = (alert: Alert, id: string): Reply =>
  json(showTrigger(alert, partOf(alert.triggers, id, 'trigger')));

export function triggerRoutes(editor: Editor): Route[] {
  return [
    route({
      method: 'GET',
      path: ALL,
      access: 'reader',
      handle: async ({ caller, params }) => showAll(await editor.read(caller, params.id)),
    }),
    route({
      method: 'POST',
      path: ALL,
      access: 'writer',
      body: triggerInput,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, async (before, author) => {
          const id = await editor.store.reserveIds();
          const added = withTrigger(before, { id }, body, author);
          return { alert: linkedTo(added, id, body.notificationIds ?? []), deed: `added trigger ${id}` };
        });
        return showAll(alert);
      },
    }),
    route({
      method: 'DELETE',
      path: ALL,
      access: 'writer',
      async handle({ caller, params }) {
        await editor.edit(caller, params.id, (before) => ({
          alert: withoutTriggers(before, () => true),
          deed: 'deleted every trigger',
        }));
        return DELETED;
      },
    }),
    route({
      method: 'GET',
      path: ONE,
      access: 'reader',
      handle: async ({ caller, params }) => showOneTrigger(await editor.read(caller, params.id), params.triggerId),
    }),
    route({
      method: 'PUT',
      path: ONE,
      access: 'writer',
      body: triggerInput,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, (before, author) => {
          const stored = partOf(before.triggers, params.triggerId, 'trigger');
          return { alert: withTrigger(before, stored, body, author), deed: `updated trigger ${stored.id}` };
        });
        return showOneTrigger(alert, params.triggerId);
      },
    }),
    route({
      method: 'DELETE',
      path: ONE,
      access: 'writer',
      async handle({ caller, params }) {
        await editor.edit(caller, params.id, (before) => {
          const { id } = partOf(before.triggers, params.triggerId, 'trigger');
          return { alert: withoutTriggers(before, (each) => each === id), deed: `deleted trigger ${id}` };
        });
        return DELETED;
      },
    }),
  ];
}

function linkedTo(alert: Alert, triggerId: number, notificationIds: readonly number[]): Alert {
  return notificationIds.reduce((linked, id) => {
    const notification = alert.notifications.find((each) => each.id === id);
    if (!notification) throw new HttpError(400, `The alert has no notification ${id} to link to.`);
    return withLinks(linked, id, [...notification.triggersIds, triggerId]);
  }, alert);
}
