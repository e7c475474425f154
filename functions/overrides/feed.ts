import { type ConfigChange, describeEdit, describeTarget, History } from '../configs/index.ts';
import type { Feed, NewLead } from '../digests/index.ts';
import type { Runtime } from '../platform/runtime.ts';

const GROUP = 'configs';
const NAMES_IN_HEADLINE = 3;

/** The history of settings and overrides, as leads. */
export function configFeed(runtime: Runtime): Feed {
  const history = new History(runtime);
  return {
    group: GROUP,
    async after(id, limit) {
      const changes = await history.after(id, limit);
      return changes.map((change) => ({ sequence: change.id, time: change.time, leads: [leadFor(change)] }));
    },
  };
}

/** Alerts find it by `source` and `topic`. */
function leadFor({ id, time, author, target, edits, reverts }: ConfigChange): NewLead {
  const names = edits.map(({ name }) => name);
  const what = names.length > NAMES_IN_HEADLINE ? `${names.length} settings` : names.join(', ');
  // Every reader sees leads, and only operators may read the values of Weir's own settings.
  const lines = target.entityType === 'settings' ? names.map((name) => `${name} changed`) : edits.map(describeEdit);
  return {
    id,
    name: `${what} changed for ${describeTarget(target)}`,
    description: `${lines.join('; ')} (by ${author}${reverts === undefined ? '' : `, reverting change ${reverts}`})`,
    group: GROUP,
    source: target.cluster,
    topic: target.entityType === 'topics' ? target.entityName : undefined,
    publishedAt: time,
  };
}
