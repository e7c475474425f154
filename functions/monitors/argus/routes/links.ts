import type { Caller } from '../../../platform/caller.ts';
import { HttpError, json, route, type Route } from '../../../platform/http/index.ts';
import { withLinks } from '../editing/definitions.ts';
import { type Editor, partOf } from '../editing/editor.ts';
import type { Alert, Trigger } from '../model.ts';
import { showTrigger } from '../views.ts';
import { DELETED } from './alerts.ts';

const ALL = '/alerts/{id}/notifications/{notificationId}/triggers';
const ONE = `${ALL}/{triggerId}`;

interface Params {
  readonly id: string;
  readonly notificationId: string;
}

function linkedTriggers(alert: Alert, { notificationId }: Params): Trigger[] {
  const { triggersIds } = partOf(alert.notifications, notificationId, 'notification');
  return alert.triggers.filter(({ id }) => triggersIds.includes(id));
}

export function linkRoutes(editor: Editor): Route[] {
  async function relink(
    caller: Caller,
    params: Params,
    choose: (linked: Trigger[], alert: Alert) => Trigger[],
  ): Promise<Alert> {
    const { alert } = await editor.edit(caller, params.id, (before) => {
      const ids = choose(linkedTriggers(before, params), before).map(({ id }) => id);
      const deed = `set the triggers of notification ${params.notificationId} to [${ids.join(', ')}]`;
      return { alert: withLinks(before, Number(params.notificationId), ids), deed };
    });
    return alert;
  }

  return [
    route({
      method: 'GET',
      path: ALL,
      access: 'reader',
      async handle({ caller, params }) {
        const alert = await editor.read(caller, params.id);
        return json(linkedTriggers(alert, params).map((trigger) => showTrigger(alert, trigger)));
      },
    }),
    route({
      method: 'DELETE',
      path: ALL,
      access: 'writer',
      handle: ({ caller, params }) => relink(caller, params, () => []).then(() => DELETED),
    }),
    route({
      method: 'GET',
      path: ONE,
      access: 'reader',
      async handle({ caller, params }) {
        const alert = await editor.read(caller, params.id);
        return json(showTrigger(alert, partOf(linkedTriggers(alert, params), params.triggerId, 'linked trigger')));
      },
    }),
    route({
      method: 'POST',
      path: ONE,
      access: 'writer',
      async handle({ caller, params }) {
        const alert = await relink(caller, params, (linked, { triggers }) => {
          const trigger = partOf(triggers, params.triggerId, 'trigger');
          if (linked.includes(trigger)) throw new HttpError(400, 'The trigger is already linked to the notification.');
          return [...linked, trigger];
        });
        return json(showTrigger(alert, partOf(alert.triggers, params.triggerId, 'trigger')));
      },
    }),
    route({
      method: 'DELETE',
      path: ONE,
      access: 'writer',
      async handle({ caller, params }) {
        await relink(caller, params, (linked) => {
          const trigger = partOf(linked, params.triggerId, 'linked trigger');
          return linked.filter((each) => each !== trigger);
        });
        return DELETED;
      },
    }),
  ];
}
