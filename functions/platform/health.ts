import type { Runtime } from './runtime.ts';

/** Gives a sentence for each thing that needs attention. Every reader sees them, so they name no address or subject. */
export type HealthCheck = (runtime: Runtime) => Promise<string[]>;
