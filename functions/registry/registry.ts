import type { Caller } from '../platform/caller.ts';
import type { Reply } from '../platform/http/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { Snapshot } from './model/snapshot.ts';
import { type Decision, type Question, Store } from './store/store.ts';

/** Runs the registry's operations, each a plain function of a {@link Snapshot}, against the store. */
export class Registry {
  readonly #runtime: Runtime;
  readonly #store: Store;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#store = new Store(runtime);
  }

  read<Answer>(caller: Caller, read: (snapshot: Snapshot) => Answer): Promise<Answer> {
    return this.#store.read((view) => read(new Snapshot(view, caller, this.#runtime.now())));
  }

  reply(caller: Caller, question: Question, read: (snapshot: Snapshot) => Reply): Promise<Reply> {
    return this.#store.reply(question, (view) => read(new Snapshot(view, caller, this.#runtime.now())));
  }

  write<Answer>(caller: Caller, decide: (snapshot: Snapshot) => Decision<Answer>): Promise<Answer> {
    return this.#store.write(caller, (view) => decide(new Snapshot(view, caller, this.#runtime.now())));
  }
}
