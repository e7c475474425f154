import { currentSettings } from '../../configs/index.ts';
import { Outbox } from '../../delivery/index.ts';
import { succeeds, transact, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { timeOrderedId } from '../../platform/time.ts';
import { type AddressState, consentOf } from '../alerts/address-store.ts';
import { type Alert, definitionOf, mailTargetOf } from '../alerts/alert.ts';
import { AlertStore } from '../alerts/alert-store.ts';
import { type Lead, newestFirst } from '../leads/lead.ts';
import { linkMaker, type LinkTo } from '../links/link-maker.ts';
import { renderDigest } from '../mail.ts';
import { receiptFor, SendStore } from '../sends/send-store.ts';
import type { Run } from './window.ts';

export interface Digest {
  readonly alert: Alert;
  readonly address: AddressState;
  readonly run: Run;
  /** In the order of arrival. */
  readonly matches: readonly Lead[];
}

/** Moves the alert's cursor, records the send and puts its mail in the outbox: all three, or none. */
export class DigestWriter {
  readonly #runtime: Runtime;
  readonly #alerts: AlertStore;
  readonly #sends: SendStore;
  readonly #outbox: Outbox;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#alerts = new AlertStore(runtime);
    this.#sends = new SendStore(runtime);
    this.#outbox = new Outbox(runtime);
  }

  /** False, and none is written, if an alert is no longer as it was read. */
  async write(digests: readonly Digest[]): Promise<boolean> {
    if (digests.length === 0) return true;
    const linkTo = await linkMaker(this.#runtime);
    const leadsShown = (await currentSettings(this.#runtime))['digest.leads.shown'];
    const writes = digests.flatMap((digest) => this.#toWrite(digest, linkTo, leadsShown));
    return succeeds(transact(this.#runtime, writes));
  }

  #toWrite({ alert, address, run, matches }: Digest, linkTo: LinkTo, leadsShown: number): Write[] {
    const name = { alertId: alert.id, sendId: timeOrderedId(this.#runtime.now()) };
    const links = {
      alert: linkTo('view', name),
      delete: linkTo('delete', name),
      unsubscribe: linkTo('unsubscribe', name),
    };
    const shown = newest(matches, leadsShown);

    return [
      this.#alerts.toMarkSent(alert, { at: run.at, through: run.through }),
      this.#sends.toAdd({ ...name, alert: definitionOf(alert), link: links.alert }, matches),
      this.#outbox.toAdd({
        id: name.sendId,
        channel: 'mail',
        kind: 'digest',
        bulk: true,
        target: mailTargetOf(alert),
        content: renderDigest(alert, shown, matches.length, links),
        consent: consentOf(address),
        receipt: receiptFor(name),
      }),
    ];
  }
}

/** Does without sorting them all, which for thousands of alerts with thousands of leads is most of a run. */
function newest(leads: readonly Lead[], count: number): Lead[] {
  let best: Lead[] = [];
  for (const lead of leads.toReversed()) {
    const last = best[count - 1];
    if (!last || newestFirst(lead, last) < 0) best = [...best, lead].sort(newestFirst).slice(0, count);
  }
  return best;
}
