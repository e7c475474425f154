/**
 * `weir smoke` names all that it makes after its run. Digests, exporters of every context and the count of refusals
 * pass over such names, so that checking a deployment disturbs nobody who uses it.
 */

const RUN_NAME = /^[:.]{0,2}(weir-smoke-[\da-f]{12})/;

export const newSmokeRunName = (): string => `weir-smoke-${crypto.randomUUID().slice(-12)}`;

export const isSmokeRunName = (text: string): boolean => RUN_NAME.exec(text)?.[1] === text;

/** Whether a name, a context or a subject with its context starts with the name of a run. */
export const isOfSmokeRun = (name: string | undefined): boolean => name !== undefined && RUN_NAME.test(name);
