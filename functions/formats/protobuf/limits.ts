import { Budget } from '../budget.ts';

/** Indentation and qualified names can make the printed text far longer than the input. */
export const MAX_PRINTED_LENGTH = 16 * 1024 * 1024;

/** The longest name of a type, with its package and the messages around it. */
export const MAX_FULL_NAME_LENGTH = 8192;

/** The full names of all the types of a schema and its references, added up. */
export const MAX_TOTAL_NAME_LENGTH = 32 * 1024 * 1024;

/** The steps after the parentheses in `(a).b.c`, over a whole file. Normalising makes each a value of its own. */
export const MAX_OPTION_PATH_STEPS = 100_000;

/** Scopes visited to resolve all the names of one schema. A real 1 MiB schema needs under 500,000. */
export const MAX_RESOLUTION_STEPS = 5_000_000;

/** Declarations visited to compare two schemas, imported types included. */
export const MAX_COMPARISON_STEPS = 2_000_000;

/** Characters in a list of findings or changes. Past this, changes are counted and only new error types are listed. */
export const MAX_REPORT_LENGTH = 1024 * 1024;

export function budgetOf(limit: number, refusal: string): Budget {
  return new Budget(limit, `${refusal} (the limit is ${limit})`);
}
