import { HttpError, type Route } from '../../../platform/http/index.ts';
import { withLinks, withoutTriggers, withTrigger } from '../editing/definitions.ts';
import type { Editor } from '../editing/editor.ts';
import { type TriggerInput, triggerInput } from '../editing/inputs.ts';
import type { Alert, Trigger } from '../model.ts';
import { showTrigger } from '../views.ts';
import { partRoutes } from './parts.ts';

export function triggerRoutes(editor: Editor): Route[] {
  return partRoutes<Trigger, TriggerInput>(editor, {
    noun: 'trigger',
    input: triggerInput,
    partsOf: ({ triggers }) => triggers,
    show: showTrigger,
    add: (alert, id, input, author) => ({
      alert: linkedTo(withTrigger(alert, { id }, input, author), id, input.notificationIds ?? []),
    }),
    update: (alert, stored, input, author) => ({ alert: withTrigger(alert, stored, input, author) }),
    remove: withoutTriggers,
  });
}

function linkedTo(alert: Alert, triggerId: number, notificationIds: readonly number[]): Alert {
  return notificationIds.reduce((linked, id) => {
    const notification = alert.notifications.find((each) => each.id === id);
    if (!notification) throw new HttpError(400, `The alert has no notification ${id} to link to.`);
    return withLinks(linked, id, [...notification.triggersIds, triggerId]);
  }, alert);
}
