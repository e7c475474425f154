import { currentSettings } from '../../../configs/index.ts';
import { untilUncontended } from '../../../platform/contention.ts';
import { transact, type Write } from '../../../platform/dynamodb/index.ts';
import { HttpError, quote } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { MAX_ACTIONS, MAX_ACTIONS_PER_TRIGGER, MAX_KAFKA_TRIGGERS } from '../../limits.ts';
import { leavesPager, readDestination, toStoreSecret } from '../../messages/destination.ts';
import { COMPONENT_LABELS } from '../catalogue.ts';
import { type Action, isAvailable, type KafkaTrigger, secretNameOf } from '../model.ts';
import { resolveIncidents } from '../running/incidents.ts';
import { type Setup, SetupStore, type Switches } from '../setup-store.ts';
import { actionStates, toWakeActionsOf, triggerStates } from '../state-store.ts';
import { type ActionInput, destinationIn, type TriggerInput, triggerOf } from './inputs.ts';

export interface Edit<Result = undefined> {
  readonly result: Result;
  readonly writes: readonly Write[];
  readonly switches?: Partial<Switches>;
}

export function findIn<Part extends { readonly guid: string }>(
  parts: readonly Part[],
  guid: string,
  noun: string,
): Part {
  const part = parts.find((each) => each.guid === guid);
  if (!part) throw new HttpError(404, `There is no ${noun} ${quote(guid)}.`);
  return part;
}

/** Changes to triggers and actions. Each method plans one, and `apply` makes it. */
export class SetupEditor {
  readonly store: SetupStore;
  readonly #runtime: Runtime;

  constructor(runtime: Runtime) {
    this.store = new SetupStore(runtime);
    this.#runtime = runtime;
  }

  /** `plan` is called again if another edit gets in first. */
  apply<Result>(plan: (setup: Setup) => Edit<Result> | Promise<Edit<Result>>): Promise<Result> {
    return untilUncontended(async () => {
      const setup = await this.store.read();
      const { result, writes, switches } = await plan(setup);
      await transact(this.#runtime, [this.store.toRevise({ ...setup, ...switches }), ...writes]);
      return result;
    });
  }

  async putTrigger(setup: Setup, guid: string, input: TriggerInput): Promise<Edit<KafkaTrigger>> {
    const stored = setup.triggers.find((each) => each.guid === guid);
    if (!stored && setup.triggers.length >= MAX_KAFKA_TRIGGERS) {
      throw new HttpError(400, `There may be at most ${MAX_KAFKA_TRIGGERS} triggers.`);
    }
    const trigger = {
      ...triggerOf({ ...input, enabled: input.enabled ?? stored?.enabled }),
      guid,
      order: stored?.order ?? setup.revision,
    };
    const settings = await currentSettings(this.#runtime);
    for (const { component } of [trigger.target, (stored ?? trigger).target]) {
      if (isAvailable(component, settings)) continue;
      const noun = COMPONENT_LABELS[component];
      throw new HttpError(400, `In reduced infrastructure mode, a ${noun} trigger can only be deleted.`);
    }
    const wake = stored ? this.#toWakeTrigger(setup, guid) : [];
    return { result: trigger, writes: [this.store.toPutTrigger(trigger), ...wake] };
  }

  deleteTrigger(setup: Setup, guid: string): Edit {
    findIn(setup.triggers, guid, 'trigger');
    const wake = this.#toWakeTrigger(setup, guid);
    return { result: undefined, writes: [this.store.toDelete('trigger', guid), ...wake] };
  }

  async putAction(
    setup: Setup,
    guid: string,
    input: ActionInput,
    subjectPrefixes: readonly string[],
  ): Promise<Edit<Action>> {
    const stored = setup.actions.find((each) => each.guid === guid);
    if (!stored && setup.actions.length >= MAX_ACTIONS)
      throw new HttpError(400, `There may be at most ${MAX_ACTIONS} actions.`);
    const triggerGuid = [...new Set(input.triggerGuid)];
    // An action whose triggers have all been deleted can still be edited.
    if (triggerGuid.length === 0 && stored?.triggerGuid.length !== 0)
      throw new HttpError(400, 'triggerGuid must not be empty.');
    for (const each of triggerGuid) requireLinkable(setup, each, guid);

    const edit = await readDestination(this.#runtime, ...destinationIn(input), stored?.destination);
    const action: Action = {
      guid,
      name: input.name,
      enabled: input.enabled ?? stored?.enabled ?? true,
      triggerGuid,
      maxSendRate: input.maxSendRate,
      intervalMs: input.intervalMs,
      destination: edit.destination,
      subject: input.email?.subject ?? undefined,
      subjectPrefixes,
      order: stored?.order ?? setup.revision,
    };
    if (stored && (await leavesPager(this.#runtime, secretNameOf(guid), stored.destination, edit))) {
      await resolveIncidents(this.#runtime, stored);
    }
    const writes = [
      this.store.toPutAction(action),
      ...(await toStoreSecret(this.#runtime, secretNameOf(guid), stored?.destination, edit)),
      ...(stored ? actionStates(this.#runtime).toWake(guid, this.#runtime.now()) : []),
    ];
    return { result: action, writes };
  }

  async deleteAction(setup: Setup, guid: string): Promise<Edit> {
    const action = findIn(setup.actions, guid, 'action');
    await resolveIncidents(this.#runtime, action);
    const writes = [
      this.store.toDelete('action', guid),
      ...(await toStoreSecret(this.#runtime, secretNameOf(guid), action.destination, undefined)),
      ...actionStates(this.#runtime).toWake(guid, this.#runtime.now()),
    ];
    return { result: undefined, writes };
  }

  setPaused(setup: Setup, paused: boolean): Edit {
    const resumedAt = setup.paused && !paused ? this.#runtime.now() : setup.resumedAt;
    return { result: undefined, writes: [], switches: { paused, resumedAt } };
  }

  #toWakeTrigger({ actions }: Setup, guid: string): Write[] {
    const runtime = this.#runtime;
    return [...triggerStates(runtime).toWake(guid, runtime.now()), ...toWakeActionsOf(runtime, guid, actions)];
  }
}

function requireLinkable({ triggers, actions }: Setup, triggerGuid: string, actionGuid: string): void {
  if (!triggers.some(({ guid }) => guid === triggerGuid)) {
    throw new HttpError(400, `triggerGuid names ${quote(triggerGuid)}, which is not a trigger.`);
  }
  const others = actions.filter((action) => action.guid !== actionGuid && action.triggerGuid.includes(triggerGuid));
  if (others.length >= MAX_ACTIONS_PER_TRIGGER) {
    throw new HttpError(
      400,
      `A trigger has at most ${MAX_ACTIONS_PER_TRIGGER} actions, as ${triggerGuid} already has.`,
    );
  }
}
