import type { Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { required } from '../../http/input.ts';
import { leavesPager, readDestination, toStoreSecret } from '../../messages/destination.ts';
import { type Author, withLinks, withNotification } from '../editing/definitions.ts';
import type { Editor } from '../editing/editor.ts';
import { channelOf, type NotificationInput, notificationInput } from '../editing/inputs.ts';
import { type Alert, type Notification, secretNameOf } from '../model.ts';
import { showNotification } from '../views.ts';
import { type PartChange, partRoutes } from './parts.ts';

export function notificationRoutes(runtime: Runtime, editor: Editor): Route[] {
  async function save(
    alert: Alert,
    base: Partial<Notification> & { readonly id: number },
    input: NotificationInput,
    author: Author,
  ): Promise<PartChange> {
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

  return partRoutes<Notification, NotificationInput>(editor, {
    noun: 'notification',
    input: notificationInput,
    partsOf: ({ notifications }) => notifications,
    show: showNotification,
    async add(before, id, input, author) {
      const { alert, writes } = await save(before, { id }, input, author);
      return { alert: withLinks(alert, id, input.triggersIds ?? []), writes };
    },
    update: save,
    remove: (alert, isRemoved) => ({ ...alert, notifications: alert.notifications.filter(({ id }) => !isRemoved(id)) }),
  });
}
