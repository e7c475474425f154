import {
  expression,
  type Key,
  type Packed,
  sortable,
  Table,
  unpack,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import { Agenda } from '../store/agenda.ts';
import { firstHalf, packWithin, unchangedSince } from '../store/revision.ts';
import type { Episodes, TrackedEpisode } from './running/evaluation.ts';

/** Where an alert's evaluations stand. */
export interface Standing {
  /** Absent while the alert is disabled, or once its schedule has ended. */
  readonly dueAt?: number;
  readonly episodes: Episodes;
  /** Whether the owner has been told of the present lack of data. */
  readonly outageTold: boolean;
}

export interface Progress extends Standing {
  readonly id: number;
  /** Every edit and every evaluation raises it. So read this first and the alert second, and write on it. */
  readonly revision: number;
  /** The time of its entry in the agenda. */
  readonly wakeAt?: number;
}

interface ProgressItem extends Key, Omit<Progress, 'episodes'> {
  readonly episodes?: Packed<[string, TrackedEpisode][]>;
}

const FIRING = 'firing';
const progressKey = (id: number): Key => ({ pk: `alert#${id}`, sk: 'progress' });
const firingKey = (id: number): Key => ({ pk: FIRING, sk: sortable(id) });

export const newProgress = (id: number): Progress => ({ id, revision: 0, episodes: new Map(), outageTold: false });

const isFiring = ({ episodes }: Standing): boolean => [...episodes.values()].some(({ status }) => status !== 'quiet');

function progressOf({ id, revision, dueAt, wakeAt, outageTold, episodes }: ProgressItem): Progress {
  return { id, revision, dueAt, wakeAt, outageTold, episodes: new Map(episodes && unpack(episodes)) };
}

export class ProgressStore {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #agenda: Agenda;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
    this.#agenda = new Agenda(runtime);
  }

  async get(id: number): Promise<Progress | undefined> {
    const item = await this.#table.get<ProgressItem>(progressKey(id));
    return item && progressOf(item);
  }

  async getMany(ids: readonly number[]): Promise<Progress[]> {
    return (await this.#table.getMany<ProgressItem>([...new Set(ids)].map(progressKey))).map(progressOf);
  }

  /** Of the alerts that have a problem open. */
  async firing(): Promise<Progress[]> {
    const pointers = await this.#table.list<Key>({ where: expression`#pk = ${FIRING}` });
    return this.getMany(pointers.map(({ sk }) => Number(sk)));
  }

  /** At most four writes, which hold only if nothing has changed since `before` was read. */
  toAdvance(before: Progress, { dueAt, episodes, outageTold }: Standing): { after: Progress; writes: Write[] } {
    const { id, revision } = before;
    const after = { id, revision: revision + 1, dueAt, episodes, outageTold, wakeAt: this.#wakeTime(before, dueAt) };
    const item: ProgressItem = {
      ...progressKey(id),
      ...after,
      episodes: episodes.size === 0 ? undefined : packWithin([...episodes], firstHalf),
    };
    return { after, writes: [this.#table.toPut(item, unchangedSince(revision)), ...this.#toIndex(before, after)] };
  }

  toDelete(before: Progress): Write[] {
    const remove = this.#table.toDelete(progressKey(before.id), unchangedSince(before.revision));
    return [remove, ...this.#toIndex(before, newProgress(before.id))];
  }

  /** An alert that is due again at the next tick leaves its entry where it is, which saves two writes a minute. */
  #wakeTime({ wakeAt }: Progress, dueAt: number | undefined): number | undefined {
    if (dueAt === undefined || wakeAt === undefined) return dueAt;
    return wakeAt <= dueAt && dueAt <= this.#runtime.now() + MINUTE_MS ? wakeAt : dueAt;
  }

  #toIndex(before: Progress, after: Progress): Write[] {
    const writes = this.#agenda.toMove('alert', `${before.id}`, [before.wakeAt], after.wakeAt);
    if (isFiring(before) === isFiring(after)) return writes;
    const key = firingKey(before.id);
    return [...writes, isFiring(after) ? this.#table.toPut(key) : this.#table.toDelete(key)];
  }
}
