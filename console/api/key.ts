import { Store } from '../app/store.ts';

/** Deployments that share a host, each under its own prefix, keep their keys apart. */
const ITEM = `weir-key ${document.baseURI}`;

/** As `id:secret`. */
export const apiKey = new Store(sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM) ?? undefined);

export function keepKey(key: string, until: 'tab closes' | 'signed out'): void {
  (until === 'tab closes' ? sessionStorage : localStorage).setItem(ITEM, key);
  apiKey.set(key);
}

export function forgetKey(): void {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
  apiKey.set(undefined);
}
