import { backOff, Mutex } from '../../platform/async.ts';
import type { Caller } from '../../platform/caller.ts';
import { Table } from '../../platform/dynamodb/index.ts';
import { HttpError, type Reply } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { ChangeDetail } from '../change.ts';
import { append } from './append.ts';
import type { Blob } from './blobs.ts';
import { Cache } from './cache.ts';
import { type Mutation, MutationSet } from './mutations.ts';
import { type Check, Replica } from './replica.ts';
import { NOT_IN_MEMORY, View } from './view.ts';

/** Below API Gateway's 29 seconds, so that a writer that keeps losing still gets an answer that clients retry. */
const CONTENTION_DEADLINE_MS = 24_000;
/** Dozens of rivals, each needing the log for some 30 ms, get through only if they spread over about this long. */
const LONGEST_TURN_MS = 1500;
const CACHE_SHARE_OF_MEMORY = 0.1;
/** Where no memory size is given, as when all the functions share one process. */
const ASSUMED_MEMORY_MB = 512;

export interface Commit {
  readonly change: ChangeDetail;
  readonly mutations: readonly Mutation[];
  readonly blobs?: readonly Blob[];
  /** Partitions that had no rows before. Saying so spares the first read of them a round trip. */
  readonly emptyPartitions?: readonly string[];
}

/** What to answer, and what must be stored first, if anything. */
export interface Decision<Answer> {
  readonly answer: Answer;
  readonly commit?: Commit;
}

export interface Question {
  /** Names everything that the reply depends on, other than the registry. */
  readonly key: string;
  /** How old a reply may be. A refusal is never old. @default 0 */
  readonly maxAgeMs?: number;
}

type Decide<Answer> = (view: View) => Decision<Answer>;

/** One run of a decision to its end, and the state that it saw. */
interface Evaluation<Answer> {
  readonly outcome: Decision<Answer> | { readonly error: unknown; readonly commit?: undefined };
  readonly head: number;
  readonly newestLoad: number;
  readonly lastCheck: Check;
}

/**
 * Runs decisions against the registry's table, as if one at a time.
 *
 * A decision runs on what the instance has in memory, and its outcome counts only once the log is known not to have
 * moved on: for a read, by asking for newer entries; for a write, by becoming the next entry.
 */
export class Store {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #replica: Replica;
  readonly #oneWriteAtATime = new Mutex();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'schemas');
    this.#replica = new Replica(this.#table, new Cache(cacheBudgetOf(runtime)), runtime.elapsed);
  }

  /** Sees every acknowledged write. */
  async read<Answer>(read: (view: View) => Answer): Promise<Answer> {
    return answerOf(await this.#readConfirmed(read, 0));
  }

  /** The same for an HTTP reply, which is kept for as long as the log does not move. */
  async reply({ key, maxAgeMs = 0 }: Question, read: (view: View) => Reply): Promise<Reply> {
    const { cache, head } = this.#replica;
    const kept = cache.value(key) as Evaluation<Reply> | undefined;
    const evaluation = await this.#readConfirmed(read, maxAgeMs, kept?.head === head ? kept : undefined);
    const reply = answerOf(evaluation);
    if (evaluation !== kept) cache.addValue(key, evaluation, 2 * (key.length + reply.body.length));
    return reply;
  }

  write<Answer>(caller: Caller, decide: Decide<Answer>): Promise<Answer> {
    const deadline = this.#runtime.elapsed() + CONTENTION_DEADLINE_MS;
    return this.#replica.cache.holding(async (arrived) => {
      // Catching up first spares a doomed transaction. One that is under way is about to tell as much.
      const caughtUp = this.#oneWriteAtATime.isBusy ? undefined : this.#replica.sync();
      let [evaluation] = await Promise.all([this.#evaluate(decide), caughtUp]);
      for (;;) {
        if (evaluation.outcome.commit) {
          const draft = evaluation;
          evaluation = await this.#oneWriteAtATime.run(() => this.#commit(draft, decide, caller, deadline));
          if (evaluation.outcome.commit) return answerOf(evaluation);
        }
        if (this.#isConfirmed(evaluation, arrived, 0)) return answerOf(evaluation);
        evaluation = await this.#refresh(evaluation, decide);
      }
    });
  }

  #readConfirmed<Answer>(
    read: (view: View) => Answer,
    maxAgeMs: number,
    known?: Evaluation<Answer>,
  ): Promise<Evaluation<Answer>> {
    const decide: Decide<Answer> = (view) => ({ answer: read(view) });
    return this.#replica.cache.holding(async (arrived) => {
      let evaluation = known ?? (await this.#evaluate(decide));
      while (!this.#isConfirmed(evaluation, arrived, maxAgeMs)) evaluation = await this.#refresh(evaluation, decide);
      return evaluation;
    });
  }

  /** Gives the evaluation that was committed, or one that found nothing left to commit. */
  async #commit<Answer>(
    draft: Evaluation<Answer>,
    decide: Decide<Answer>,
    caller: Caller,
    deadline: number,
  ): Promise<Evaluation<Answer>> {
    for (let losses = 0; this.#runtime.elapsed() < deadline; losses += 1) {
      const evaluation = draft.head === this.#replica.head ? draft : await this.#evaluate(decide);
      const { commit } = evaluation.outcome;
      if (!commit || (await this.#append(commit, evaluation.head + 1, caller))) return evaluation;
      await backOff(2 * losses, LONGEST_TURN_MS);
      await this.#replica.sync();
    }
    throw new HttpError(503, 'The registry is too busy with other writes. Nothing was changed; try again.');
  }

  async #append(commit: Commit, sequence: number, { owner: author, keyId }: Caller): Promise<boolean> {
    const { blobs = [], emptyPartitions = [] } = commit;
    const change = { sequence, time: new Date(this.#runtime.now()).toISOString(), author, keyId, ...commit.change };
    const mutations = new MutationSet(sequence, commit.mutations);
    const check = this.#replica.startCheck();

    const result = await append(this.#runtime, this.#table, { change, mutations, blobs });
    if (result === 'lost') return false;
    this.#replica.committed(mutations, { check, blobs, emptyPartitions, deferred: result === 'deferred' });
    return true;
  }

  async #evaluate<Answer>(decide: Decide<Answer>): Promise<Evaluation<Answer>> {
    for (;;) {
      const { head, lastCheck, cache } = this.#replica;
      if (head === undefined) {
        await this.#replica.sync();
        continue;
      }
      const view = new View(cache);
      try {
        return { outcome: decide(view), head, lastCheck, newestLoad: view.newestLoad };
      } catch (error) {
        if (error !== NOT_IN_MEMORY) return { outcome: { error }, head, lastCheck, newestLoad: view.newestLoad };
      }
      await this.#replica.load(view.needs);
    }
  }

  async #refresh<Answer>(evaluation: Evaluation<Answer>, decide: Decide<Answer>): Promise<Evaluation<Answer>> {
    if (evaluation.head === this.#replica.head) await this.#replica.sync();
    return evaluation.head === this.#replica.head ? evaluation : this.#evaluate(decide);
  }

  /** Whether the log was checked after the request arrived, and after the last of its rows was read. */
  #isConfirmed(evaluation: Evaluation<unknown>, arrived: number, maxAgeMs: number): boolean {
    const check = evaluation.head === this.#replica.head ? this.#replica.lastCheck : evaluation.lastCheck;
    if (check.tick < evaluation.newestLoad) return false;
    if (check.tick > arrived) return true;
    const age = this.#runtime.elapsed() - check.elapsed;
    return 'answer' in evaluation.outcome && age >= 0 && age < maxAgeMs;
  }
}

function cacheBudgetOf({ env }: Runtime): number {
  const memoryMb = Number(env.AWS_LAMBDA_FUNCTION_MEMORY_SIZE ?? ASSUMED_MEMORY_MB);
  return CACHE_SHARE_OF_MEMORY * memoryMb * 1024 * 1024;
}

function answerOf<Answer>({ outcome }: Evaluation<Answer>): Answer {
  if ('error' in outcome) throw outcome.error;
  return outcome.answer;
}
