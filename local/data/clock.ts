import { readJsonIfPresent, writeAtomically } from './files.ts';

interface ClockState {
  /** When the data folder was made. Schedules count from here, as EventBridge's count from their creation. */
  readonly origin: number;
  /** The time itself when frozen, else its lead over real time. */
  readonly reading: number;
  readonly frozen: boolean;
}

const timeOf = ({ reading, frozen }: ClockState): number => (frozen ? reading : Date.now() + reading);

/** Weir's clock on a laptop: running or frozen, it can be moved forward, and a restart never moves it back. */
export class Clock {
  readonly #path: string;
  #state: ClockState;

  constructor(path: string, frozenAt: number | undefined) {
    const saved = readJsonIfPresent<ClockState>(path);
    const realNow = Date.now();
    const start = Math.max(frozenAt ?? realNow, saved ? timeOf(saved) : -Infinity);
    const frozen = frozenAt !== undefined;
    this.#path = path;
    this.#state = { origin: saved?.origin ?? start, reading: frozen ? start : start - realNow, frozen };
    this.#save(this.#state);
  }

  get origin(): number {
    return this.#state.origin;
  }

  readonly now = (): number => timeOf(this.#state);

  advance(ms: number): void {
    this.#save({ ...this.#state, reading: this.#state.reading + ms });
  }

  /** The file comes first: a time that was not saved would be taken back by a restart. */
  #save(state: ClockState): void {
    writeAtomically(this.#path, JSON.stringify(state));
    this.#state = state;
  }
}
