import type { Change, StoredVersion } from '../../registry/index.ts';
import type { Progress } from '../exporter.ts';
import { exportVersion } from './copy.ts';
import { Refusal } from './failures.ts';
import type { Lease } from './lease.ts';
import type { Link } from './link.ts';
import { deletesSomething, exportDeletes } from './remove.ts';
import type { Services } from './services.ts';

const CHANGES_PER_STEP = 100;
const VERSIONS_PER_STEP = 50;

type Position = Exclude<Progress['scan'], string>;

/**
 * Brings the destination up to date: from the change log and, while starting, from a scan of the current state.
 *
 * The two take turns, so a new change need not wait for the scan to end. Both export a version as it is now, and leave
 * to the log one that the log has yet to bring, so the destination never gets ahead of a delete.
 */
export class CatchUp {
  readonly #services: Services;
  readonly #lease: Lease;
  readonly #link: Link;
  /** What the scan has left, last first. Whatever is registered meanwhile comes through the log. */
  #subjects: string[] | undefined;
  #positions: Position[] = [];

  constructor(services: Services, lease: Lease, link: Link) {
    this.#services = services;
    this.#lease = lease;
    this.#link = link;
  }

  async run(): Promise<void> {
    const { feed, hasTime } = this.#services;
    if (this.#lease.progress.scan === 'due') {
      const last = await feed.last();
      this.#lease.note({ offset: last?.sequence ?? 0, changedAt: last?.time ?? '', scan: { subject: '', version: 0 } });
      await this.#lease.save();
    } else {
      await this.#requireSameLog();
    }
    while (hasTime()) {
      this.#link.forget();
      const changes = await feed.after(this.#lease.progress.offset, CHANGES_PER_STEP);
      for (const change of changes) await this.#follow(change);
      if (changes.length === CHANGES_PER_STEP) continue;
      const { scan } = this.#lease.progress;
      if (typeof scan === 'string') return this.#lease.note({ trace: '', failingSince: null });
      await this.#scanAfter(scan);
    }
  }

  /** Going on would skip the changes that take the lost numbers. Only a person can say what the copy should keep. */
  async #requireSameLog(): Promise<void> {
    const { offset, changedAt, ts } = this.#lease.progress;
    if (offset === 0) return;
    const [last] = await this.#services.feed.before(offset + 1, 1);
    // Release 0.1.0 moves on without `changedAt`. A change made before that move is no replacement either.
    if (last?.sequence === offset && (!changedAt || last.time === changedAt || Date.parse(last.time) < ts)) return;
    throw new Refusal(
      `The registry's log no longer has change ${offset}, which was exported, so its table has been restored to an ` +
        'earlier time. The destination may have schemas that the registry has lost. Import those, and reset the exporter.',
    );
  }

  async #follow(change: Change): Promise<void> {
    const deletes = deletesSomething(change);
    // A delete that is repeated after later changes could meet what they put in its way.
    if (deletes) await this.#lease.save();
    await this.#withFreshLook(async () => {
      if (change.action === 'register' && this.#link.selects(change.subject)) {
        const item = await this.#link.source.version(change.subject, change.version);
        // If it is gone or replaced, the change that did so is further on.
        if (item?.id === change.id && item.guid === change.guid) await this.#export(item, change.sequence);
      }
      if (deletes) await this.#exportDeletes(change);
    });
    this.#advance({ offset: change.sequence, changedAt: change.time });
    await (deletes ? this.#lease.save() : this.#lease.keep());
  }

  async #exportDeletes(change: Change): Promise<void> {
    this.#link.forget();
    await exportDeletes(this.#link, change);
    this.#link.forget();
  }

  async #scanAfter(start: Position): Promise<void> {
    for (let done = 0; done < VERSIONS_PER_STEP; done += 1) {
      const position = await this.#peek(start);
      if (!position) return this.#advance({ scan: 'done' });
      try {
        await this.#withFreshLook(async () => {
          const item = await this.#link.source.version(position.subject, position.version);
          if (item) await this.#export(item, this.#lease.progress.offset);
        });
      } catch (error) {
        if (error instanceof Refusal && (await this.#hasDeletesAhead())) return;
        throw error;
      }
      this.#positions.pop();
      this.#advance({ scan: position });
      await this.#lease.keep();
    }
  }

  async #peek(start: Position): Promise<Position | undefined> {
    const { source } = this.#link;
    this.#subjects ??= (await source.subjects())
      .filter((subject) => subject >= start.subject && this.#link.selects(subject))
      .reverse();
    while (this.#positions.length === 0) {
      const subject = this.#subjects.pop();
      if (subject === undefined) return undefined;
      const after = subject === start.subject ? start.version : 0;
      const versions = (await source.versions(subject)).filter(({ version }) => version > after);
      this.#positions = versions.map(({ version }) => ({ subject, version })).reverse();
    }
    return this.#positions.at(-1);
  }

  async #export(item: StoredVersion, sequence: number): Promise<void> {
    const comesLater = !item.deleted && item.sequence > sequence;
    if (!comesLater) await exportVersion(this.#link, item);
  }

  /** Then what the destination refused may only be waiting for them. */
  async #hasDeletesAhead(): Promise<boolean> {
    const { feed } = this.#services;
    const ahead = await feed.after(this.#lease.progress.offset, CHANGES_PER_STEP);
    return ahead.length === CHANGES_PER_STEP || ahead.some(deletesSomething);
  }

  /** A refusal counts only if it stands when both ends are read again. */
  async #withFreshLook(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#link.forget();
      await step();
    }
  }

  #advance(progress: Partial<Progress>): void {
    this.#lease.note({ ...progress, ts: this.#services.runtime.now(), trace: '', failingSince: null });
  }
}
