import { bindingsOf, namesIn, type ScheduleName, SCHEDULES } from '../../lib/topology/index.ts';
import type { Clock } from '../data/clock.ts';
import type { Background, EventSource } from '../runtime/background.ts';

const UNIT_MS = { minute: 60_000, day: 86_400_000 };

/** EventBridge's rate rules. However many of a schedule's periods have passed since the last poll, it fires once. */
export class Schedules implements EventSource {
  readonly #clock: Clock;
  readonly #background: Background;
  readonly #lastFired = new Map<ScheduleName, number>();

  constructor(clock: Clock, background: Background) {
    this.#clock = clock;
    this.#background = background;
    for (const name of namesIn(SCHEDULES)) this.#lastFired.set(name, this.#periodsPassed(name));
    // The first poll ticks, and so picks up whatever a crash interrupted.
    this.#lastFired.delete('minute');
  }

  poll(): void {
    for (const schedule of namesIn(SCHEDULES)) {
      const period = this.#periodsPassed(schedule);
      if (period === this.#lastFired.get(schedule)) continue;
      this.#lastFired.set(schedule, period);
      for (const binding of bindingsOf('schedule')) {
        if (binding.schedule === schedule) this.#background.invoke(binding.functionName, { schedule });
      }
    }
  }

  #periodsPassed(name: ScheduleName): number {
    const { every, unit } = SCHEDULES[name];
    return Math.floor((this.#clock.now() - this.#clock.origin) / (every * UNIT_MS[unit]));
  }
}
