import { Outbox, WRITES_PER_NOTIFICATION } from '../../../delivery/index.ts';
import { groupBy } from '../../../platform/collections.ts';
import { MAX_TRANSACTION_WRITES, transact } from '../../../platform/dynamodb/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { notificationsOf } from '../../messages/bulletin.ts';
import { revealIfReadable } from '../../messages/destination.ts';
import { bulletinOf } from '../announcement.ts';
import { type Action, type KafkaEvent, secretNameOf } from '../model.ts';
import { actionStates } from '../state-store.ts';
import { startRound } from './round.ts';

/** The other writes are for the action's state. */
const INCIDENTS_PER_STEP = Math.floor((MAX_TRANSACTION_WRITES - 4) / WRITES_PER_NOTIFICATION);

/**
 * Resolves every PagerDuty incident that an action has open, for when it can no longer do so as the problems end.
 * An edit calls this before it is stored, which may delete the key. Should it then fail, the next firing pages anew.
 */
export async function resolveIncidents(runtime: Runtime, action: Action): Promise<void> {
  if (action.destination.channel !== 'pagerduty') return;
  const states = actionStates(runtime);
  const stored = await states.get(action.guid);
  const incidents = [...groupBy(stored.state.told, ({ incident }) => incident)];
  if (incidents.length === 0) return;
  const destination = await revealIfReadable(runtime, secretNameOf(action.guid), action.destination);
  if (!destination) return;

  const round = await startRound(runtime);
  const notices = incidents.slice(0, INCIDENTS_PER_STEP).flatMap(([incident, told]) => {
    const events = told.map(({ event }): KafkaEvent => ({ ...event, kind: 'closed' }));
    const bulletin = bulletinOf(action, { events, overflow: 0, resolved: [incident] }, [], round);
    return notificationsOf(bulletin, destination, round.now);
  });
  const told = incidents.slice(INCIDENTS_PER_STEP).flatMap(([, problems]) => problems);
  await transact(runtime, [
    ...states.toSave(stored, { ...stored.state, told }, stored.wakeAt),
    ...(await new Outbox(runtime).toNotify(notices)),
  ]);
  if (told.length > 0) await resolveIncidents(runtime, action);
}
