/** Seeded tests are quick by default. `WEIR_RUNS=50` makes them fifty times as long, and `WEIR_SEED` varies them. */
export const SEED = Number(process.env.WEIR_SEED ?? 1);
export const scaled = (runs: number) => Math.ceil(runs * Number(process.env.WEIR_RUNS ?? 1));
export const seeds = (runs: number) => Array.from({ length: scaled(runs) }, (_, run) => SEED + run);

/** For fast-check. */
export const seeded = (runs = 100) => ({ seed: SEED, numRuns: scaled(runs) });
