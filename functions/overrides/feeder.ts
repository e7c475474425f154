import { type ConfigChange, describeEdit, describeTarget, History } from '../configs/index.ts';
import { type NewLead, publishLeads } from '../digests/index.ts';
import { expression, ITEM_IS_NEW, type Key, succeeds, Table } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { Invocation } from '../platform/worker.ts';

const CHANGES_PER_STEP = 45;
const NAMES_IN_HEADLINE = 3;
const CURSOR_KEY: Key = { pk: 'cursor', sk: 'configs' };

/** The ID follows from the change, so telling of one twice makes one lead. Alerts find it by `source` and `topic`. */
function leadFor({ id, time, author, target, edits, reverts }: ConfigChange): NewLead {
  const names = edits.map(({ name }) => name);
  const what = names.length > NAMES_IN_HEADLINE ? `${names.length} settings` : names.join(', ');
  // Every reader sees leads, and only operators may read the values of Weir's own settings.
  const lines = target.entityType === 'settings' ? names.map((name) => `${name} changed`) : edits.map(describeEdit);
  return {
    id,
    name: `${what} changed for ${describeTarget(target)}`,
    description: `${lines.join('; ')} (by ${author}${reverts === undefined ? '' : `, reverting change ${reverts}`})`,
    group: 'configs',
    source: target.cluster,
    topic: target.entityType === 'topics' ? target.entityName : undefined,
    publishedAt: time,
  };
}

/** Follows the history of settings and overrides, and publishes a lead for each change. */
export class ConfigFeeder {
  readonly #runtime: Runtime;
  readonly #history: History;
  readonly #leads: Table;
  /** The stored cursor is at least this, which spares an idle tick from reading it. */
  #published = 0;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#history = new History(runtime);
    this.#leads = new Table(runtime, 'leads');
  }

  async catchUp({ hasTime }: Invocation): Promise<void> {
    while (hasTime() && (await this.#history.after(this.#published, 1)).length > 0) {
      this.#published = (await this.#leads.get<{ id: number }>(CURSOR_KEY))?.id ?? 0;
      const changes = await this.#history.after(this.#published, CHANGES_PER_STEP);
      const id = changes.at(-1)?.id;
      if (id === undefined) return;
      await publishLeads(this.#runtime, changes.map(leadFor));
      await succeeds(this.#leads.put({ ...CURSOR_KEY, id }, expression`${ITEM_IS_NEW} OR #id < ${id}`));
      this.#published = id;
    }
  }
}
