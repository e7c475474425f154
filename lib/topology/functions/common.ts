import type { FunctionSpec } from '../types.ts';

/** By name. A name is part of the deployed function's own, and of its log group's. */
export type FunctionSpecs = Readonly<Record<string, FunctionSpec>>;

/** API Gateway gives up after 29 seconds. */
export const API = { memoryMb: 512, timeoutSeconds: 29 } as const;
export const WORKER = { memoryMb: 512, timeoutSeconds: 120 } as const;

export const CHECKS_KEYS = { keys: ['GetItem'] } as const;
export const READS_SETTINGS = { settings: ['Query'] } as const;
