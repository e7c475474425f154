import { expression, type Key, Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { unchangedSince } from '../store/revision.ts';
import type { Action, KafkaTrigger } from './model.ts';

export interface Switches {
  /** Every edit of the setup raises it, and holds only if no other has. */
  readonly revision: number;
  readonly paused: boolean;
  /** When the latest pause ended. */
  readonly resumedAt: number;
  /** A digest of the settings from which the cluster-down pair was last made. */
  readonly clusterDownMadeFrom?: string;
}

/** Every trigger and action, in the order of their creation. */
export interface Setup extends Switches {
  readonly triggers: readonly KafkaTrigger[];
  readonly actions: readonly Action[];
}

type SetupItem = Key & (Switches | { readonly trigger: KafkaTrigger } | { readonly action: Action });

const SETUP = 'kafka';
/** Sorts first. So a query that races an edit reads an old revision, and an edit built on it fails. */
const SWITCHES_KEY: Key = { pk: SETUP, sk: '#switches' };
const UNTOUCHED: Switches = { revision: 0, paused: false, resumedAt: 0 };

const keyOf = (kind: 'trigger' | 'action', guid: string): Key => ({ pk: SETUP, sk: `${kind}#${guid}` });
const inOrder = <Part extends { order: number }>(parts: Part[]): Part[] => parts.sort((a, b) => a.order - b.order);

export class SetupStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'monitors');
  }

  async read(): Promise<Setup> {
    const items = await this.#table.list<SetupItem>({ where: expression`#pk = ${SETUP}` });
    const { revision, paused, resumedAt, clusterDownMadeFrom } = items.find((item) => 'revision' in item) ?? UNTOUCHED;
    const triggers = inOrder(items.flatMap((item) => ('trigger' in item ? [item.trigger] : [])));
    const guids = new Set(triggers.map(({ guid }) => guid));
    const actions = inOrder(items.flatMap((item) => ('action' in item ? [item.action] : []))).map((action) => ({
      ...action,
      triggerGuid: action.triggerGuid.filter((guid) => guids.has(guid)),
    }));
    return { revision, paused, resumedAt, clusterDownMadeFrom, triggers, actions };
  }

  toRevise({ revision, paused, resumedAt, clusterDownMadeFrom }: Switches): Write {
    const item = { ...SWITCHES_KEY, revision: revision + 1, paused, resumedAt, clusterDownMadeFrom };
    return this.#table.toPut(item, unchangedSince(revision));
  }

  toPutTrigger(trigger: KafkaTrigger): Write {
    return this.#table.toPut({ ...keyOf('trigger', trigger.guid), trigger });
  }

  toPutAction(action: Action): Write {
    return this.#table.toPut({ ...keyOf('action', action.guid), action });
  }

  toDelete(kind: 'trigger' | 'action', guid: string): Write {
    return this.#table.toDelete(keyOf(kind, guid));
  }
}
