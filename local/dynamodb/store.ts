import { randomBytes } from 'node:crypto';
import { mkdir, realpath, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { KeyRange, Level, Mutation } from './dynalite-internals.d.ts';
import { load } from './dynalite.ts';
import { isRecord } from './endpoint.ts';
import { DataFolderInUseError } from './errors.ts';
import { FORMAT_KEY, FORMAT_VERSION, type Table, TABLE_PREFIX, within } from './layout.ts';

const ENTRIES_PER_READ = 256;
/** Reopening turns LevelDB's log, of about 4 MB at most, into a table file. */
const ROOM_TO_REOPEN_BYTES = 5 * 1024 * 1024;

/** LevelDB refuses a second open in one process, but drops the first one's file lock in doing so. */
const openFolders = new Set<string>();

/** The LevelDB database: many readers, one writer at a time. */
export class Store {
  readonly tables = new Map<string, Table>();
  readonly #folder: string;
  readonly #level: Level;
  readonly #reads = new Set<Promise<unknown>>();
  #lastWrite: Promise<unknown> = Promise.resolve();
  #reopening: Promise<void> | undefined;
  #logMayBeTorn = false;
  #writesEnded = 0;
  #isWriting = false;

  static async open(folder: string): Promise<Store> {
    await mkdir(folder, { recursive: true });
    const path = await realpath(folder);
    if (openFolders.has(path)) throw new DataFolderInUseError(path);
    const store = new Store(path);
    try {
      await store.#open();
      return store;
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  private constructor(folder: string) {
    this.#folder = folder;
    this.#level = new (load('level').Level)(folder);
    openFolders.add(folder);
  }

  /** While this number stands, so do the data. There is none during a write, which readers may see at any moment. */
  get revision(): number | undefined {
    return this.#isWriting ? undefined : this.#writesEnded;
  }

  /** Runs beside writes. Each `get`, and each pass over `entries`, sees a commit whole or not at all. */
  async read<T>(work: () => T | Promise<T>): Promise<T> {
    while (this.#reopening || this.#level.status !== 'open') await (this.#reopening ?? this.write(() => undefined));
    const result = Promise.resolve(work());
    this.#reads.add(result);
    return result.finally(() => this.#reads.delete(result));
  }

  /** Runs once every earlier write has ended, and before any later one starts. */
  write<T>(work: () => T | Promise<T>): Promise<T> {
    return this.exclusive(async () => {
      this.#isWriting = true;
      try {
        if (this.#logMayBeTorn) await this.#recover();
        return await work();
      } finally {
        this.#isWriting = false;
        this.#writesEnded += 1;
      }
    });
  }

  /** Takes a turn among the writes, to read several keys with no commit in between. */
  exclusive<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.#lastWrite.then(work);
    this.#lastWrite = result.catch(() => undefined);
    return result;
  }

  get(key: string): string | undefined {
    return this.#level.getSync(key);
  }

  async *entries(range: KeyRange): AsyncGenerator<[key: string, value: string]> {
    const iterator = this.#level.iterator(range);
    try {
      for (let some; (some = await iterator.nextv(ENTRIES_PER_READ)).length > 0;) yield* some;
    } finally {
      await iterator.close();
    }
  }

  /** One atomic batch, handed to the operating system before this resolves. Call it inside `write`. */
  async commit(mutations: readonly Mutation[]): Promise<void> {
    await this.#watch(this.#level.batch(mutations));
  }

  /** Not atomic, so only for keys that nothing reads any more. Call it inside `write`. */
  async discard(range: KeyRange): Promise<void> {
    await this.#watch(this.#level.clear(range));
  }

  async close(): Promise<void> {
    await this.#level.close();
    openFolders.delete(this.#folder);
  }

  async #watch(write: Promise<void>): Promise<void> {
    try {
      await write;
    } catch (error) {
      this.#logMayBeTorn = true;
      throw error;
    }
  }

  /**
   * A failed write can leave half a record in LevelDB's log. LevelDB would go on appending after it, and then drop
   * those later records at the next start. Reopening starts a new log. It needs room, so writes are refused, and
   * reads carry on, until there is some.
   */
  async #recover(): Promise<void> {
    const probe = join(this.#folder, 'room-probe');
    await writeFile(probe, randomBytes(ROOM_TO_REOPEN_BYTES)).finally(() => rm(probe, { force: true }));
    this.#reopening = Promise.allSettled(this.#reads)
      .then(() => this.#level.close())
      .then(() => this.#open());
    await this.#reopening.finally(() => (this.#reopening = undefined));
    this.#logMayBeTorn = false;
  }

  async #open(): Promise<void> {
    await this.#level.open().catch((error: unknown) => {
      const isLocked = error instanceof Error && isRecord(error.cause) && error.cause.code === 'LEVEL_LOCKED';
      throw isLocked ? new DataFolderInUseError(this.#folder) : error;
    });
    await this.#checkFormat();
    this.tables.clear();
    for await (const [, json] of this.entries(within(TABLE_PREFIX))) {
      const table = JSON.parse(json) as Table;
      this.tables.set(table.description.TableName, table);
    }
  }

  async #checkFormat(): Promise<void> {
    const version = this.get(FORMAT_KEY);
    if (version === undefined) {
      await this.commit([{ type: 'put', key: FORMAT_KEY, value: FORMAT_VERSION }]);
    } else if (version !== FORMAT_VERSION) {
      throw new Error(`The data folder ${this.#folder} has format ${version}; this Weir reads ${FORMAT_VERSION}.`);
    }
  }
}
