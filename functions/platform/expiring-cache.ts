import type { Runtime } from './runtime.ts';

interface Entry<Value> {
  readonly value: Promise<Value>;
  readonly expiresAt: number;
}

/** Remembers what a slow read gave, for a fixed real time. Failures and `undefined` are not remembered. */
export class ExpiringCache<Value> {
  readonly #entries = new Map<string, Entry<Value>>();
  readonly #runtime: Runtime;
  readonly #lifetimeMs: number;

  constructor(runtime: Runtime, lifetimeMs: number) {
    this.#runtime = runtime;
    this.#lifetimeMs = lifetimeMs;
  }

  get(key: string, load: () => Promise<Value>): Promise<Value> {
    const now = this.#runtime.elapsed();
    const known = this.#entries.get(key);
    if (known && now < known.expiresAt) return known.value;

    const value = load();
    this.#entries.set(key, { value, expiresAt: now + this.#lifetimeMs });
    value.then(
      (loaded) => loaded === undefined && this.forget(key),
      () => this.forget(key),
    );
    return value;
  }

  forget(key: string): void {
    this.#entries.delete(key);
  }
}
