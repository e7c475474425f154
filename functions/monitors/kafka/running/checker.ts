import { type Arrival, followArrivals } from '../../../metrics/index.ts';
import { mapConcurrently } from '../../../platform/async.ts';
import { groupBy } from '../../../platform/collections.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { MINUTE_MS } from '../../../platform/time.ts';
import type { Invocation } from '../../../platform/worker.ts';
import { Agenda, type Entry } from '../../store/agenda.ts';
import { Errands } from '../../store/errands.ts';
import { ActionRunner } from './action-runner.ts';
import { arrivalsByTrigger, Detector } from './detector.ts';
import { actionOfParcel } from './inbox.ts';
import { type Round, startRound } from './round.ts';

const AT_ONCE = 8;

/** Does all that Kafka triggers and actions have waiting. Any number of checkers may run at once. */
export class Checker {
  readonly #runtime: Runtime;
  readonly #invocation: Invocation;
  readonly #errands: Errands;
  /** The triggers and actions that have failed. They are left for a later checker, and hold up no other. */
  readonly #failures = new Map<string, unknown>();

  constructor(runtime: Runtime, invocation: Invocation) {
    this.#runtime = runtime;
    this.#invocation = invocation;
    this.#errands = new Errands(runtime);
  }

  /** Gives the time of the next deadline, if that comes before the next tick could. */
  async run(): Promise<number | undefined> {
    try {
      // First, since new data may correct a buffered window or show that a series has not vanished.
      await followArrivals(this.#runtime, (arrivals) => this.#observe(arrivals), this.#invocation.hasTime);
    } catch (error) {
      this.#failures.set('arrivals', error);
    }
    const next = await this.#clearAgenda();
    await this.#errands.runAdded();
    for (const error of this.#failures.values()) throw error;
    return next;
  }

  async #observe(arrivals: readonly Arrival[]): Promise<void> {
    const round = await startRound(this.#runtime);
    if (round.setup.paused) return;
    const detector = new Detector(this.#runtime, round, this.#errands);
    await mapConcurrently(arrivalsByTrigger(round.setup.triggers, arrivals), AT_ONCE, ([trigger, matching]) =>
      detector.observe(trigger, matching),
    );
  }

  /** A trigger's entry can leave parcels, and a parcel can leave an entry, so this goes round until none is due. */
  async #clearAgenda(): Promise<number | undefined> {
    const agenda = new Agenda(this.#runtime);
    while (this.#invocation.hasTime()) {
      const now = this.#runtime.now();
      const entries = (await agenda.dueBy('kafka', now + MINUTE_MS)).filter(
        (each) => !this.#failures.has(ownerOf(each)),
      );
      const due = entries.filter(({ at }) => at <= now);
      if (due.length === 0) return entries[0]?.at;
      const round = await startRound(this.#runtime);
      if (round.setup.paused) break;

      // Triggers go first, so that what they find joins the events that an action is about to send.
      const ofTriggers = due.filter(({ kind }) => kind === 'trigger');
      await this.#answer(ofTriggers.length > 0 ? ofTriggers : due, round);
    }
    return undefined;
  }

  async #answer(entries: readonly Entry[], round: Round): Promise<void> {
    const { log, hasTime } = this.#invocation;
    const detector = new Detector(this.#runtime, round, this.#errands);
    const runner = new ActionRunner(this.#runtime, round);

    await mapConcurrently([...groupBy(entries, ownerOf)], AT_ONCE, async ([guid, own]) => {
      try {
        for (const { kind, id, at } of own) {
          if (!hasTime()) return;
          if (kind === 'trigger') await detector.wake(guid, at);
          else await (kind === 'events' ? runner.receive(guid, id, hasTime) : runner.wake(guid, at));
        }
      } catch (error) {
        log.error('trigger or action failed', error, { guid });
        this.#failures.set(guid, error);
      }
    });
  }
}

const ownerOf = ({ kind, id }: Entry): string => (kind === 'events' ? actionOfParcel(id) : id);
