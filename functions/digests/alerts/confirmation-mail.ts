import { Outbox } from '../../delivery/index.ts';
import type { Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { timeOrderedId } from '../../platform/time.ts';
import { linkMaker } from '../links/link-maker.ts';
import { renderConfirmation } from '../mail.ts';
import type { AddressState } from './address-store.ts';
import { type AlertDefinition, mailTargetOf } from './alert.ts';

export async function toMailConfirmation(
  runtime: Runtime,
  alert: AlertDefinition,
  state: AddressState,
): Promise<Write> {
  const id = timeOrderedId(runtime.now());
  const linkTo = await linkMaker(runtime);
  const link = linkTo('confirm', {
    owner: alert.owner,
    address: alert.address,
    generation: state.generation,
    mail: id,
  });
  const content = renderConfirmation(alert, link);
  return new Outbox(runtime).toAdd({ id, channel: 'mail', kind: 'confirmation', target: mailTargetOf(alert), content });
}
