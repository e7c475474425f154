import { json, type Reply, route, type Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { required } from '../../input.ts';
import { leavesPager, readDestination, toStoreSecret } from '../../messages/destination.ts';
import { type Author, withLinks, withNotification } from '../definitions.ts';
import { type Editor, partOf, type Revision } from '../editor.ts';
import { channelOf, type NotificationInput, notificationInput } from '../inputs.ts';
import { type Alert, type Notification, secretNameOf } from '../model.ts';
import { showNotification } from '../views.ts';
import { DELETED } from './alerts.ts';

const ALL = '/alerts/{id}/notifications';
const ONE = `${ALL}/{notificationId}`;

const find = (alert: Alert, id: string): Notification => partOf(alert.notifications, id, 'notification');
const showAll = (alert: Alert): Reply => json(alert.notifications.map((each) => showNotification(alert, each)));
const showOne = (alert: Alert, id: string): Reply => json(showNotification(alert, find(alert, id)));

export function notificationRoutes(runtime: Runtime, editor: Editor): Route[] {
  async function save(
    alert: Alert,
    base: Partial<Notification> & { readonly id: number },
    input: NotificationInput,
    author: Author,
  ): Promise<Omit<Revision, 'deed'> & { readonly alert: Alert }> {
    const notifierName = required('notifierName', input.notifierName ?? base.notifierName);
    const given = {
      channel: channelOf(notifierName),
      recipients: input.subscriptions ?? base.destination?.recipients ?? [],
    };
    const edit = await readDestination(runtime, given, 'subscriptions', base.destination);
    return {
      alert: withNotification(alert, { ...base, notifierName, destination: edit.destination }, input, author),
      writes: await toStoreSecret(runtime, secretNameOf(base.id), base.destination, edit),
      redirected: (await leavesPager(runtime, secretNameOf(base.id), base.destination, edit)) ? base.id : undefined,
    };
  }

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
      body: notificationInput,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, async (before, author) => {
          const id = await editor.store.reserveIds();
          const { alert: added, writes } = await save(before, { id }, body, author);
          return { alert: withLinks(added, id, body.triggersIds ?? []), writes, deed: `added notification ${id}` };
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
          alert: { ...before, notifications: [] },
          deed: 'deleted every notification',
        }));
        return DELETED;
      },
    }),
    route({
      method: 'GET',
      path: ONE,
      access: 'reader',
      handle: async ({ caller, params }) => showOne(await editor.read(caller, params.id), params.notificationId),
    }),
    route({
      method: 'PUT',
      path: ONE,
      access: 'writer',
      body: notificationInput,
      async handle({ caller, params, body }) {
        const { alert } = await editor.edit(caller, params.id, async (before, author) => {
          const stored = find(before, params.notificationId);
          return { ...(await save(before, stored, body, author)), deed: `updated notification ${stored.id}` };
        });
        return showOne(alert, params.notificationId);
      },
    }),
    route({
      method: 'DELETE',
      path: ONE,
      access: 'writer',
      async handle({ caller, params }) {
        await editor.edit(caller, params.id, (before) => {
          const stored = find(before, params.notificationId);
          const notifications = before.notifications.filter((each) => each !== stored);
          return { alert: { ...before, notifications }, deed: `deleted notification ${stored.id}` };
        });
        return DELETED;
      },
    }),
  ];
}
