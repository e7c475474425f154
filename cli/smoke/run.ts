import { type Feature, type Probe, Skip } from './probe.ts';

const NAME_WIDTH = 11;

/** A feature, and the host on which to check it. */
export interface Stage {
  readonly probe: Probe;
  readonly feature: Feature;
}

type Verdict = 'ok' | 'FAIL' | 'skip';

/** Runs checks, prints a line for each, and remembers what must be swept. */
export class SmokeRun {
  readonly tally: Record<Verdict, number> = { ok: 0, FAIL: 0, skip: 0 };
  readonly started: Stage[] = [];

  async check(stage: Stage): Promise<void> {
    const { probe, feature } = stage;
    this.started.push(stage);

    let hasFailed = false;
    for (const [index, check] of feature.checks.entries()) {
      if (probe.signal.aborted) return;
      if (hasFailed) {
        this.#report(stage, 'skip', check.claim);
        continue;
      }
      try {
        await check.run(probe);
        this.#report(stage, 'ok', check.claim);
      } catch (error) {
        if (error instanceof Error && error.name === 'AbortError') return;
        const isSkipped = error instanceof Skip;
        this.#report(stage, isSkipped ? 'skip' : 'FAIL', check.claim, error);
        // A feature's first check makes what the others use.
        hasFailed = !isSkipped || index === 0;
      }
    }
  }

  #report(stage: Stage, verdict: Verdict, claim: string, cause?: unknown): void {
    this.tally[verdict] += 1;
    printLine(stage, verdict, claim, cause);
  }
}

/** Gives whether everything is gone. One feature's failure keeps no other from being swept. */
export async function sweepAll(stages: readonly Stage[]): Promise<boolean> {
  let isClean = true;
  for (const stage of stages.toReversed()) {
    await stage.feature.sweep?.(stage.probe).catch((error: unknown) => {
      printLine(stage, 'FAIL', 'what the run made is removed', error);
      isClean = false;
    });
  }
  return isClean;
}

function printLine({ probe, feature }: Stage, verdict: Verdict, claim: string, cause?: unknown): void {
  const causes = cause instanceof Error ? probe.api.hideSecrets(cause.message).split('\n') : [];
  const lines = [`${verdict.padEnd(6)}${feature.name.padEnd(NAME_WIDTH)}${claim}`, ...causes];
  // What a server says must not move the terminal's cursor.
  console.log(lines.map((line) => line.replace(/\p{Cc}/gu, ' ')).join(`\n${' '.repeat(6 + NAME_WIDTH)}`));
}
