import { Outbox } from '../../delivery/index.ts';
import { transact } from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS } from '../../platform/time.ts';
import { AddressStore, consentOf } from '../alerts/address-store.ts';
import { AlertStore } from '../alerts/alert-store.ts';
import { type SendName, type Send, SendStore } from '../sends/send-store.ts';
import type { Notice } from './pages.ts';
import { type ConfirmationClaims, linkExpired } from './tokens.ts';

/** Counted from delivery, so that a mail which waited in the outbox does not arrive expired. */
const CONFIRMATION_VALID_MS = DAY_MS;

/** What a link would do. Making an offer changes nothing. */
export interface Offer {
  readonly question: Notice;
  /** Throws `ConditionFailedError` if the offer no longer stands as it was made. */
  accept(): Promise<Notice>;
}

export class LinkActions {
  readonly #runtime: Runtime;
  readonly #alerts: AlertStore;
  readonly #addresses: AddressStore;
  readonly #sends: SendStore;
  readonly #outbox: Outbox;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#alerts = new AlertStore(runtime);
    this.#addresses = new AddressStore(runtime);
    this.#sends = new SendStore(runtime);
    this.#outbox = new Outbox(runtime);
  }

  async requireSend(name: SendName): Promise<Send> {
    const send = await this.#sends.find(name);
    if (!send) throw new HttpError(404, 'There is no record of the digest that this link came from.');
    return send;
  }

  async confirm({ owner, address, generation, mail }: ConfirmationClaims): Promise<Offer> {
    const [state, deliveredAt] = await Promise.all([this.#addresses.find(address), this.#outbox.deliveredAt(mail)]);
    if (state.generation !== generation) {
      throw new HttpError(
        400,
        'This link no longer works: the address was confirmed or unsubscribed after it was sent.',
      );
    }
    if (deliveredAt !== undefined && this.#runtime.now() > deliveredAt + CONFIRMATION_VALID_MS) throw linkExpired();

    return {
      question: {
        title: 'Confirm your address',
        text: `${owner} would like Weir to send digests to ${address}. Nothing is sent unless you confirm.`,
        button: 'Confirm address',
      },
      accept: async () => {
        await transact(this.#runtime, [this.#addresses.toConfirm(state, owner)]);
        return { title: 'Address confirmed', text: `Digests will now go to ${address}. Each has a link to stop them.` };
      },
    };
  }

  async delete(name: SendName): Promise<Offer> {
    const { alert: mailed } = await this.requireSend(name);
    const alert = await this.#alerts.find(mailed);
    // A former recipient has no say over an alert that now goes to someone else.
    if (alert?.address !== mailed.address) throw new HttpError(404, 'This alert has already been deleted or moved.');

    const topic = mailed.filter.trim() === '' ? 'all leads' : `“${mailed.filter}”`;
    return {
      question: {
        title: 'Delete this alert?',
        text: `${mailed.recipient} will get no more digests for ${topic}. Other alerts stay as they are.`,
        button: 'Delete alert',
      },
      accept: async () => {
        await this.#alerts.delete([alert]);
        return { title: 'Alert deleted', text: `${mailed.recipient} will get no more digests for ${topic}.` };
      },
    };
  }

  async unsubscribe(name: SendName): Promise<Offer> {
    const { address, recipient } = (await this.requireSend(name)).alert;
    const [state, someAlerts] = await Promise.all([this.#addresses.find(address), this.#alerts.toAddress(address, 1)]);
    if (state.confirmedBy === undefined && someAlerts.length === 0) {
      throw new HttpError(404, 'This address has already been unsubscribed.');
    }

    return {
      question: {
        title: 'Unsubscribe from all digests?',
        text: `Every alert that goes to ${recipient} will be deleted.`,
        button: 'Unsubscribe',
      },
      accept: async () => {
        // This alone stops the mail, so it goes first.
        await transact(this.#runtime, [
          this.#addresses.toUnsubscribe(state),
          this.#outbox.toWithdraw(consentOf(state)),
        ]);
        await this.#alerts.delete(await this.#alerts.toAddress(address));
        return { title: 'Unsubscribed', text: `${recipient} will get no more digests from Weir.` };
      },
    };
  }
}
