import { useEffect, useState } from 'preact/hooks';
import { Store, useStore } from '../app/store.ts';
import { api, asError } from './client.ts';

/** Loading while it has neither data nor an error. After a failed refresh it has both. */
export interface Resource<Data> {
  readonly data?: Data;
  readonly error?: Error;
  readonly reload: () => void;
}

export interface LoadOptions {
  /** Loads again this long after each answer, while the tab is in view. */
  readonly refreshMs?: number;
}

/** For what changes while someone looks at it. */
export const LIVE: LoadOptions = { refreshMs: 15_000 };

const generation = new Store(0);

/** Loads everything on the page again. Forms, confirmations and action buttons call it after their change. */
export function refreshAll(): void {
  generation.set(generation.value + 1);
}

/** `key` names what `load` gives: a new key starts afresh, and `undefined` loads nothing. */
export function useLoad<Data>(
  key: string | undefined,
  load: () => Promise<Data>,
  { refreshMs }: LoadOptions = {},
): Resource<Data> {
  const [state, setState] = useState<{ key?: string; data?: Data; error?: Error }>({});
  const [attempt, setAttempt] = useState(0);
  const reload = (): void => setAttempt((count) => count + 1);

  useEffect(() => {
    if (key === undefined) return undefined;
    const wanted = new AbortController();
    const { signal } = wanted;
    async function run(): Promise<void> {
      try {
        const data = await load();
        if (!signal.aborted) setState({ key, data });
      } catch (error) {
        if (!signal.aborted) setState((last) => ({ ...(last.key === key && last), key, error: asError(error) }));
      }
      if (refreshMs !== undefined) whenNextSeen(refreshMs, signal, reload);
    }
    void run();
    return () => wanted.abort();
  }, [key, attempt, refreshMs, useStore(generation)]);

  return state.key === key ? { data: state.data, error: state.error, reload } : { reload };
}

function whenNextSeen(delayMs: number, signal: AbortSignal, act: () => void): void {
  setTimeout(() => {
    if (document.hidden) document.addEventListener('visibilitychange', act, { once: true, signal });
    else if (!signal.aborted) act();
  }, delayMs);
}

export function useGet<Data>(path: string | undefined, options?: LoadOptions): Resource<Data> {
  return useLoad(path, () => api.get<Data>(path ?? ''), options);
}

/** The value, once it has stood still for a moment. */
export function useDebounced<Value>(value: Value, delayMs = 300): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), delayMs);
    return () => clearTimeout(timer);
  }, [value, delayMs]);
  return settled;
}
