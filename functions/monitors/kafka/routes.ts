import { randomUUID } from 'node:crypto';
import * as z from 'zod/mini';
import { currentSettings } from '../../configs/index.ts';
import { Outbox } from '../../delivery/index.ts';
import type { Caller } from '../../platform/caller.ts';
import { transact } from '../../platform/dynamodb/index.ts';
import { json, noContent, type Reply, route, type Route } from '../../platform/http/index.ts';
import type { Logger } from '../../platform/log.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { decimal, flag, whole } from '../http/input.ts';
import { notificationsOf } from '../messages/bulletin.ts';
import { reveal } from '../messages/destination.ts';
import { withPrefixOf } from '../messages/recent-changes.ts';
import { testBulletinOf } from './announcement.ts';
import { afterCatchingUp } from './editing/catch-up.ts';
import { ensureClusterDownPair } from './editing/cluster-down.ts';
import { type Edit, findIn, SetupEditor } from './editing/editor.ts';
import { type ActionInput, actionInput, type TriggerInput, triggerInput, triggerOf } from './editing/inputs.ts';
import { adviceOn, supplyWarningsOn } from './editing/warnings.ts';
import { History } from './history.ts';
import { secretNameOf } from './model.ts';
import { startRound } from './running/round.ts';
import type { Setup } from './setup-store.ts';
import { showAction, showCatalogue, showTrigger } from './views.ts';

const BASE = '/2.0/alerts';
const DEFAULT_HISTORY_PAGE = 100;

/** What the routes of triggers and of actions share. */
class Desk {
  readonly runtime: Runtime;
  readonly editor: SetupEditor;

  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.editor = new SetupEditor(runtime);
  }

  async read(log: Logger): Promise<Setup> {
    // The tick does this too, but a request may come first. A faulty setting must not hide the other triggers.
    await ensureClusterDownPair(this.runtime).catch((error) => log.error('cluster-down pair not made', error));
    return this.editor.store.read();
  }

  edit<Result>(log: Logger, plan: (setup: Setup) => Edit<Result> | Promise<Edit<Result>>): Promise<Result> {
    return afterCatchingUp(this.runtime, log, () => this.editor.apply(plan));
  }
}

export function kafkaRoutes(runtime: Runtime): Route[] {
  const desk = new Desk(runtime);
  return [...triggerRoutes(desk), ...actionRoutes(desk), ...generalRoutes(desk)];
}

function triggerRoutes(desk: Desk): Route[] {
  const { runtime, editor } = desk;
  const [all, one] = [`${BASE}/triggers`, `${BASE}/triggers/{guid}`] as const;

  async function save(log: Logger, guid: string | undefined, input: TriggerInput): Promise<Reply> {
    // Before the edit, so that a failure here cannot hide a saved trigger.
    const warnings = await supplyWarningsOn(runtime, triggerOf(input).target);
    const trigger = await desk.edit(log, (setup) =>
      editor.putTrigger(setup, guid ? findIn(setup.triggers, guid, 'trigger').guid : randomUUID(), input),
    );
    const shown = showTrigger(trigger, await currentSettings(runtime));
    return json(warnings.length > 0 ? { ...shown, warnings } : shown);
  }

  return [
    route({
      method: 'GET',
      path: all,
      access: 'reader',
      async handle({ log }) {
        const [{ triggers }, settings] = await Promise.all([desk.read(log), currentSettings(runtime)]);
        return json(triggers.map((trigger) => showTrigger(trigger, settings)));
      },
    }),
    route({
      method: 'POST',
      path: all,
      access: 'writer',
      body: triggerInput,
      handle: ({ log, body }) => save(log, undefined, body),
    }),
    route({
      method: 'POST',
      path: `${all}/preview`,
      access: 'reader',
      body: triggerInput,
      handle: async ({ body }) => json(await adviceOn(runtime, triggerOf(body).target)),
    }),
    route({
      method: 'GET',
      path: one,
      access: 'reader',
      async handle({ log, params }) {
        const trigger = findIn((await desk.read(log)).triggers, params.guid, 'trigger');
        return json(showTrigger(trigger, await currentSettings(runtime)));
      },
    }),
    route({
      method: 'PUT',
      path: one,
      access: 'writer',
      body: triggerInput,
      handle: ({ log, params, body }) => save(log, params.guid, body),
    }),
    route({
      method: 'DELETE',
      path: one,
      access: 'writer',
      handle: ({ log, params }) => desk.edit(log, (setup) => editor.deleteTrigger(setup, params.guid)).then(noContent),
    }),
  ];
}

function actionRoutes(desk: Desk): Route[] {
  const { runtime, editor } = desk;
  const [all, one] = [`${BASE}/actions`, `${BASE}/actions/{guid}`] as const;

  async function save(
    { log, caller, body }: { log: Logger; caller: Caller; body: ActionInput },
    guid?: string,
  ): Promise<Reply> {
    const action = await desk.edit(log, (setup) => {
      const stored = guid === undefined ? undefined : findIn(setup.actions, guid, 'action');
      return editor.putAction(setup, guid ?? randomUUID(), body, withPrefixOf(caller, stored?.subjectPrefixes));
    });
    return json(showAction(action));
  }

  return [
    route({
      method: 'GET',
      path: all,
      access: 'reader',
      handle: async ({ log }) => json((await desk.read(log)).actions.map(showAction)),
    }),
    route({ method: 'POST', path: all, access: 'writer', body: actionInput, handle: (call) => save(call) }),
    route({
      method: 'GET',
      path: one,
      access: 'reader',
      handle: async ({ log, params }) =>
        json(showAction(findIn((await desk.read(log)).actions, params.guid, 'action'))),
    }),
    route({
      method: 'PUT',
      path: one,
      access: 'writer',
      body: actionInput,
      handle: (call) => save(call, call.params.guid),
    }),
    route({
      method: 'DELETE',
      path: one,
      access: 'writer',
      handle: ({ log, params }) => desk.edit(log, (setup) => editor.deleteAction(setup, params.guid)).then(noContent),
    }),
    route({
      method: 'POST',
      path: `${one}/test`,
      access: 'writer',
      async handle({ params, caller }) {
        const round = await startRound(runtime);
        const action = findIn(round.setup.actions, params.guid, 'action');
        const destination = await reveal(runtime, secretNameOf(action.guid), action.destination);
        const messages = notificationsOf(testBulletinOf(action, caller.owner, round), destination, round.now);
        await transact(runtime, await new Outbox(runtime).toNotify(messages));
        return json({ deliveries: messages.map(({ id }) => id) });
      },
    }),
  ];
}

function generalRoutes(desk: Desk): Route[] {
  const { runtime, editor } = desk;
  return [
    route({
      method: 'GET',
      path: `${BASE}/history`,
      access: 'reader',
      query: z.object({ limit: z.optional(whole(0)), ts: z.optional(decimal.check(z.gte(0))) }),
      async handle({ query: { limit = DEFAULT_HISTORY_PAGE, ts = Infinity } }) {
        const newest = Math.floor(Math.min(ts, Number.MAX_SAFE_INTEGER));
        return json(await new History(runtime).read(limit, newest));
      },
    }),
    route({
      method: 'GET',
      path: `${BASE}/pause`,
      access: 'reader',
      handle: async () => json({ paused: (await editor.store.read()).paused }),
    }),
    route({
      method: 'PUT',
      path: `${BASE}/pause`,
      access: 'writer',
      body: z.object({ paused: flag }),
      async handle({ log, body: { paused } }) {
        await desk.edit(log, (setup) => editor.setPaused(setup, paused));
        log.info(paused ? 'actions paused' : 'actions resumed');
        return json({ paused });
      },
    }),
    route({
      method: 'GET',
      path: `${BASE}/metrics`,
      access: 'reader',
      handle: async () => json(showCatalogue(await currentSettings(runtime))),
    }),
  ];
}
