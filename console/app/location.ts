import { type Query, withQuery } from '../api/paths.ts';
import { Store, useStore } from './store.ts';

export interface Place {
  /** Below the console's root, still encoded, with no slash at either end. Links are written the same way. */
  readonly path: string;
  readonly query: URLSearchParams;
}

const ROOT = new URL(document.baseURI);

function currentPlace(): Place {
  const path = location.pathname.slice(ROOT.pathname.length).replace(/\/$/, '');
  return { path, query: new URLSearchParams(location.search) };
}

const place = new Store(currentPlace());

export const usePlace = (): Place => useStore(place);

export function navigate(href: string, { replace = false } = {}): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', new URL(href, ROOT));
  place.set(currentPlace());
}

/** Changes some of the URL's parameters, without a new entry in the history. An empty one is removed. */
export function setQuery(changes: Query): void {
  const { path, query } = place.value;
  navigate(withQuery(path, { ...Object.fromEntries(query), ...changes }), { replace: true });
}

/** State that lives in the URL, so that the view can be shared. */
export function useQueryParam(name: string, fallback = ''): [string, (value: string) => void] {
  const value = usePlace().query.get(name) ?? fallback;
  return [value, (next) => setQuery({ [name]: next === fallback ? undefined : next })];
}

/** Makes ordinary links within the console change the view without loading the page again. */
export function followLinks(): void {
  // The base is relative, and would otherwise be resolved afresh against each new URL.
  document.querySelector('base')?.setAttribute('href', ROOT.href);
  addEventListener('popstate', () => place.set(currentPlace()));
  addEventListener('click', (event) => {
    const link = event.target instanceof Element ? event.target.closest('a') : null;
    const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
    if (!isPlain || !link?.href.startsWith(ROOT.href) || link.target) return;
    event.preventDefault();
    navigate(link.href);
  });
}
