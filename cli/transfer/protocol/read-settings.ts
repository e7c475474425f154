import * as z from 'zod/mini';
import { configIn, type Fields, fields, isSame } from '../model/content.ts';
import { DEFAULT_SCOPE, GLOBAL_SCOPE } from '../model/names.ts';
import { ask, ignoreInvalidName, ignoreUnsupported, type Readable, routeOf } from './reader.ts';

/** Configs and modes are kept, inherited and read in the same way. */
export interface Setting<Value> {
  readonly record: 'config' | 'mode';
  readonly answer: z.ZodMiniType<Value>;
  readonly builtIn: Value;
}

export const CONFIG: Setting<Fields> = {
  record: 'config',
  answer: z.pipe(fields, z.transform(configIn)),
  builtIn: { compatibility: 'BACKWARD' },
};

export const MODE: Setting<string> = {
  record: 'mode',
  answer: z.pipe(
    z.object({ mode: z.string() }),
    z.transform(({ mode }) => mode.toUpperCase()),
  ),
  builtIn: 'READWRITE',
};

export function readSetting<Value>(
  registry: Readable,
  { record, answer }: Setting<Value>,
  scope: string,
  { inherited = false } = {},
): Promise<Value | undefined> {
  return ask(registry, answer, routeOf(record, scope), { defaultToGlobal: inherited || undefined }).catch(
    ignoreUnsupported,
  );
}

/**
 * The records of the default and the global context. These answer with a built-in value when they have none, so a
 * record counts only if it makes a difference. `heir` is a named context with no record of its own: on a server that
 * has no global context, it shows what such contexts inherit.
 */
export async function readRoots<Value>(
  registry: Readable,
  setting: Setting<Value>,
  heir: string | undefined,
): Promise<Map<string, Value>> {
  const { builtIn } = setting;
  const global =
    (await readSetting(registry, setting, GLOBAL_SCOPE).catch(ignoreInvalidName)) ??
    (heir === undefined ? undefined : await readSetting(registry, setting, heir, { inherited: true })) ??
    builtIn;
  const own = (await readSetting(registry, setting, DEFAULT_SCOPE)) ?? builtIn;
  const inForce = (await readSetting(registry, setting, DEFAULT_SCOPE, { inherited: true })) ?? builtIn;

  const records = new Map<string, Value>();
  if (!isSame(global, builtIn)) records.set(GLOBAL_SCOPE, global);
  if (!isSame(own, builtIn) || !isSame(inForce, global)) records.set(DEFAULT_SCOPE, own);
  return records;
}
