import { expression, succeeds, Table } from '../platform/dynamodb/index.ts';
import { EventBus } from '../platform/event-bus.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { CHANGE_EVENT_SOURCE } from './change.ts';
import { ChangeFeed } from './change-feed.ts';

const CURSOR = { pk: 'cursors', sk: 'event-bus' };
const CHANGES_PER_STEP = 100;

/** Publishes every change on the event bus, at least once. Whatever wakes it, it starts from its stored cursor. */
export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const table = new Table(runtime, 'schemas');
  const feed = new ChangeFeed(runtime);
  const bus = new EventBus(runtime);

  return createWorker(runtime, async (_event, { hasTime }) => {
    let published = (await table.get<{ published: number }>(CURSOR))?.published ?? 0;
    while (hasTime()) {
      const changes = await feed.after(published, CHANGES_PER_STEP);
      if (changes.length === 0) return;
      await bus.publish(changes.map((detail) => ({ source: CHANGE_EVENT_SOURCE, type: detail.action, detail })));

      published += changes.length;
      const isAhead = expression`attribute_not_exists(#published) OR #published < ${published}`;
      const moved = await succeeds(table.update(CURSOR, expression`SET #published = ${published}`, isAhead));
      // Another invocation has got further, and will carry on.
      if (!moved || changes.length < CHANGES_PER_STEP) return;
    }
  });
}
