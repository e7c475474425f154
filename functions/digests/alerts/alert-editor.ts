import { currentSettings } from '../../configs/index.ts';
import { Suppressions } from '../../delivery/index.ts';
import { type Caller, isOperator } from '../../platform/caller.ts';
import { transact, type Write } from '../../platform/dynamodb/index.ts';
import { HttpError, quote } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS, MINUTE_MS } from '../../platform/time.ts';
import { untilUncontended } from '../../platform/contention.ts';
import { type AddressState, AddressStore } from './address-store.ts';
import { type Alert, type AlertDefinition, belongsTo, newAlertId } from './alert.ts';
import { AlertStore, type Usage } from './alert-store.ts';
import type { AlertInput } from './input.ts';

/** Saving an alert mails an address at most this often, whoever saves it. */
const ASK_GAP_MS = DAY_MS;
const RESEND_GAP_MS = 5 * MINUTE_MS;

const LIMITS = {
  alerts: { setting: 'alert.owner.max.alerts', what: 'alerts' },
  confirmationsToday: { setting: 'alert.owner.max.confirmations', what: 'confirmation mails a day' },
} as const;

/** `pending` means that a confirmation was asked for too recently to ask again. */
export type Standing = 'confirmed' | 'asked' | 'pending' | 'suppressed';

/** Saves alerts, and asks their recipients to confirm. */
export class AlertEditor {
  readonly #runtime: Runtime;
  readonly #alerts: AlertStore;
  readonly #addresses: AddressStore;
  readonly #suppressions: Suppressions;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#alerts = new AlertStore(runtime);
    this.#addresses = new AddressStore(runtime);
    this.#suppressions = new Suppressions(runtime);
  }

  async require(caller: Caller, id: string, status = 404): Promise<Alert> {
    const alert = await this.#alerts.find({ owner: caller.owner, id });
    if (!alert || !belongsTo(caller, alert)) throw new HttpError(status, `There is no alert ${quote(id)}.`);
    return alert;
  }

  async create(caller: Caller, input: AlertInput): Promise<{ id: string; standing: Standing }> {
    const alert = define(caller, newAlertId(), input);
    const standing = await untilUncontended(async () => {
      const limit = await this.#requireRoom(caller, 'alerts');
      return this.#commit(caller, alert, ASK_GAP_MS, this.#alerts.toCreate(alert, limit));
    });
    return { id: alert.id, standing };
  }

  replace(caller: Caller, id: string, input: AlertInput): Promise<Standing> {
    const alert = define(caller, id, input);
    return untilUncontended(async () =>
      this.#commit(caller, alert, ASK_GAP_MS, [this.#alerts.toReplace(await this.require(caller, id), alert)]),
    );
  }

  resendConfirmation(caller: Caller, id: string): Promise<Standing> {
    return untilUncontended(async () => this.#commit(caller, await this.require(caller, id, 400), RESEND_GAP_MS, []));
  }

  /** The alert, the throttle and the mail are one transaction, so none is recorded without the others. */
  async #commit(caller: Caller, alert: AlertDefinition, gapMs: number, writes: readonly Write[]): Promise<Standing> {
    const state = await this.#addresses.find(alert.address);
    const standing = await this.#standingOf(alert, state, gapMs);
    const all = standing === 'asked' ? [...writes, ...(await this.#toAsk(caller, alert, state))] : writes;
    if (all.length > 0) await transact(this.#runtime, all);
    return standing;
  }

  async #standingOf(alert: AlertDefinition, { confirmedBy, askedAt }: AddressState, gapMs: number): Promise<Standing> {
    if (confirmedBy !== undefined && confirmedBy !== alert.owner) {
      throw new HttpError(400, `The address ${quote(alert.recipient)} is confirmed by another owner.`);
    }
    if ((await this.#suppressions.among([alert.address])).size > 0) return 'suppressed';
    if (confirmedBy !== undefined) return 'confirmed';
    return askedAt !== undefined && this.#runtime.now() < askedAt + gapMs ? 'pending' : 'asked';
  }

  async #toAsk(caller: Caller, alert: AlertDefinition, state: AddressState): Promise<Write[]> {
    const limit = await this.#requireRoom(caller, 'confirmationsToday');
    // Loaded on first use: most requests need neither the templates nor Secrets Manager.
    const { toMailConfirmation } = await import('./confirmation-mail.ts');
    return [
      this.#addresses.toMarkAsked(state, this.#runtime.now()),
      this.#alerts.toCountConfirmation(caller.owner, limit),
      await toMailConfirmation(this.#runtime, alert, state),
    ];
  }

  /** Gives the limit, which the write checks again. */
  async #requireRoom(caller: Caller, counted: keyof Usage): Promise<number> {
    if (isOperator(caller)) return Number.MAX_SAFE_INTEGER;
    const { setting, what } = LIMITS[counted];
    const limit = (await currentSettings(this.#runtime))[setting];
    if ((await this.#alerts.usageOf(caller.owner))[counted] < limit) return limit;
    throw new HttpError(400, `An owner is limited to ${limit} ${what}. An operator can raise ${setting}.`);
  }
}

function define({ owner, subjectPrefix }: Caller, id: string, input: AlertInput): AlertDefinition {
  return { ...input, id, owner, subjectPrefix };
}
