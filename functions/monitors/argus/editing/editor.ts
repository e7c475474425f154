import type { Caller } from '../../../platform/caller.ts';
import { untilUncontended } from '../../../platform/contention.ts';
import { transact, type Write } from '../../../platform/dynamodb/index.ts';
import { HttpError, quote } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { hasSecret, reveal, toStoreSecret } from '../../messages/destination.ts';
import { withPrefixOf } from '../../messages/recent-changes.ts';
import { AlertStore } from '../alert-store.ts';
import { Journal } from '../journal.ts';
import { type Alert, type Entity, mayEdit, mayRead, secretNameOf } from '../model.ts';
import { newProgress, type Progress, ProgressStore } from '../progress-store.ts';
import { nextDueTime } from '../schedule.ts';
import { closeEpisodes, episodesWatchedBy } from './closings.ts';
import { alertOf, type Author, entityOf } from './definitions.ts';
import type { AlertInput } from './inputs.ts';

export interface Revision {
  /** Absent to delete the alert. */
  readonly alert?: Alert;
  /** Completes "OWNER …" in the audit record. */
  readonly deed: string;
  /** Secrets to store with it. Those of removed notifications are deleted without being named. */
  readonly writes?: readonly Write[];
  /** A notification that goes elsewhere from now on, so that its open problems are closed where they were told. */
  readonly redirected?: number;
}

/** The part with the ID in a path. */
export function partOf<Part extends Entity>(parts: readonly Part[], id: string, noun: string): Part {
  const part = parts.find((each) => `${each.id}` === id);
  if (!part) throw new HttpError(404, `The alert has no ${noun} ${quote(id)}.`);
  return part;
}

/** Every change to an alert: one transaction, with its pointers, its due time, its secrets and its audit record. */
export class Editor {
  readonly store: AlertStore;
  readonly #runtime: Runtime;
  readonly #progress: ProgressStore;
  readonly #journal: Journal;

  constructor(runtime: Runtime) {
    this.store = new AlertStore(runtime);
    this.#runtime = runtime;
    this.#progress = new ProgressStore(runtime);
    this.#journal = new Journal(runtime);
  }

  async read(caller: Caller, id: string): Promise<Alert> {
    const alert = await this.store.get(parseId(id));
    if (!alert) throw noAlert(id);
    if (!mayRead(caller, alert)) throw new HttpError(403, `Alert ${id} belongs to someone else, and is not shared.`);
    return alert;
  }

  async create(caller: Caller, input: AlertInput): Promise<Alert> {
    const draft = alertOf({ id: 0 }, input, { caller, now: this.#runtime.now() });
    const alert = { ...draft, id: await this.store.reserveIds() };
    await untilUncontended(() =>
      this.#save(caller, newProgress(alert.id), undefined, { alert, deed: 'created the alert' }),
    );
    return alert;
  }

  /** Gives what `revise` gave. It is called again if the alert changes meanwhile. */
  edit<Result extends Revision>(
    caller: Caller,
    id: string,
    revise: (alert: Alert, author: Author) => Result | Promise<Result>,
  ): Promise<Result> {
    return untilUncontended(async () => {
      const progress = await this.#progress.get(parseId(id));
      if (!progress) throw noAlert(id);
      const before = await this.read(caller, id);
      if (!mayEdit(caller, before)) throw new HttpError(403, `Alert ${id} belongs to someone else. Clone it instead.`);
      const revision = await revise(before, { caller, now: this.#runtime.now() });
      await this.#save(caller, progress, before, revision);
      return revision;
    });
  }

  /** Secrets are copied only for someone who could edit the original. Anyone else enters their own. */
  async clone(caller: Caller, id: string, name: string): Promise<Alert> {
    const source = await this.read(caller, id);
    const author = { caller, now: this.#runtime.now() };
    const oldIds = [source, ...source.triggers, ...source.notifications].map((each) => each.id);
    const firstId = await this.store.reserveIds(oldIds.length);
    const renumber = (oldId: number): number => firstId + oldIds.indexOf(oldId);
    const copyOf = (part: Entity): Entity => entityOf({ id: renumber(part.id) }, part.name, author);

    const writes: Write[] = [];
    const notifications = [];
    for (const notification of source.notifications) {
      let { destination } = notification;
      if (hasSecret(destination) && mayEdit(caller, source)) {
        const [secret] = (await reveal(this.#runtime, secretNameOf(notification.id), destination)).recipients;
        const secretName = secretNameOf(renumber(notification.id));
        writes.push(...(await toStoreSecret(this.#runtime, secretName, undefined, { destination, secret })));
      } else if (hasSecret(destination)) {
        destination = { ...destination, recipients: [] };
      }
      const triggersIds = notification.triggersIds.map(renumber);
      notifications.push({ ...notification, ...copyOf(notification), destination, triggersIds });
    }
    const triggers = source.triggers.map((trigger) => ({ ...trigger, ...copyOf(trigger) }));
    const alert = { ...source, ...copyOf({ ...source, name }), ownerName: caller.owner, triggers, notifications };
    const revision = { alert, deed: `cloned alert ${source.id}`, writes };
    await untilUncontended(() => this.#save(caller, newProgress(alert.id), undefined, revision));
    return alert;
  }

  async #save(caller: Caller, progress: Progress, before: Alert | undefined, revision: Revision): Promise<void> {
    const { alert, deed, writes = [], redirected } = revision;
    const after = alert && { ...alert, subjectPrefixes: withPrefixOf(caller, alert.subjectPrefixes) };
    if (after && (after.name !== before?.name || after.ownerName !== before.ownerName))
      await this.#requireNewName(after);

    const now = this.#runtime.now();
    const removed = (before?.notifications ?? []).filter(
      ({ id }) => !after?.notifications.some((each) => each.id === id),
    );
    const secretRemovals = await Promise.all(
      removed.map(({ id, destination }) => toStoreSecret(this.#runtime, secretNameOf(id), destination, undefined)),
    );
    const dueAt = after && (isSameSchedule(before, after) ? progress.dueAt : nextDueTime(after, now));
    // This may still refuse the edit, so it comes before anyone is told.
    const replacement = this.store.toReplace(progress.id, before, after);
    const episodes = episodesWatchedBy(after, progress.episodes, redirected);
    const closed = before ? await closeEpisodes(this.#runtime, before, progress, episodes) : progress;
    await transact(this.#runtime, [
      ...(after
        ? this.#progress.toAdvance(closed, { ...closed, dueAt, episodes }).writes
        : this.#progress.toDelete(closed)),
      ...replacement,
      this.#journal.toAdd('audit', progress.id, { at: now, message: `${caller.owner} ${deed}.` }),
      ...writes,
      ...secretRemovals.flat(),
    ]);
  }

  async #requireNewName(alert: Alert): Promise<void> {
    if ((await this.store.idNamed(alert)) === undefined) return;
    throw new HttpError(400, `${quote(alert.ownerName)} already has an alert named ${quote(alert.name)}.`);
  }
}

function isSameSchedule(before: Alert | undefined, { enabled, cronEntry, timeZone }: Alert): boolean {
  return before?.enabled === enabled && before.cronEntry === cronEntry && before.timeZone === timeZone;
}

const noAlert = (id: string): HttpError => new HttpError(404, `There is no alert ${quote(id)}.`);

function parseId(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw /^[1-9]\d*$/.test(text) ? noAlert(text) : new HttpError(400, `${quote(text)} is not the ID of an alert.`);
}
