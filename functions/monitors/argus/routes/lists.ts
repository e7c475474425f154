import * as z from 'zod/mini';
import { type Caller, isOperator } from '../../../platform/caller.ts';
import { json, route, type Route } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { flag, name, oneOf, text, whole } from '../../http/input.ts';
import { MAX_NAME_LENGTH, MAX_PAGE } from '../../limits.ts';
import type { AlertStore } from '../alert-store.ts';
import { type Alert, mayRead } from '../model.ts';
import { showAlert, showAlertMeta } from '../views.ts';

const SORT_KEYS = {
  ID: (alert) => alert.id,
  NAME: (alert) => alert.name.toLowerCase(),
  OWNERNAME: (alert) => alert.ownerName.toLowerCase(),
  CREATEDDATE: (alert) => alert.createdDate,
  MODIFIEDDATE: (alert) => alert.modifiedDate,
  ENABLED: (alert) => Number(alert.enabled),
} satisfies Record<string, (alert: Alert) => string | number>;

const listQuery = z.object({
  alertname: z.optional(text(MAX_NAME_LENGTH)),
  ownername: z.optional(text(MAX_NAME_LENGTH)),
  shared: z.optional(flag),
  limit: z.optional(whole(0)),
});

const pageQuery = z.object({
  ownername: z.optional(name),
  searchtext: z.optional(text(MAX_NAME_LENGTH)),
  pagesize: z.optional(whole(1, MAX_PAGE)),
  pagenumber: z.optional(whole(1)),
  sortfield: z.optional(oneOf(Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[])),
  sortorder: z.optional(oneOf(['ASC', 'DESC'])),
});

type ListQuery = z.infer<typeof listQuery>;
type PageQuery = z.infer<typeof pageQuery>;
type Source<Query> = (caller: Caller, query: Query) => Promise<Alert[]>;

export function listRoutes(runtime: Runtime, store: AlertStore): Route[] {
  const shared = async (): Promise<Alert[]> => store.getMany(await store.sharedIds());
  const owned: Source<{ ownername?: string }> = async (caller, { ownername }) =>
    store.getMany(await store.idsOwnedBy(ownername || caller.owner));
  const ownedAndShared: Source<ListQuery> = async (caller, query) => {
    if (query.ownername || query.shared === false) return owned(caller, query);
    return store.getMany((await Promise.all([store.idsOwnedBy(caller.owner), store.sharedIds()])).flat());
  };
  // As in Argus: the alerts that only privilege shows, and so none for anyone else.
  const privileged: Source<PageQuery> = async (caller) =>
    isOperator(caller) ? (await store.all()).filter((alert) => !alert.shared) : [];
  const inFull = (alert: Alert): object => showAlert(alert, runtime.now());

  return [
    list('/alerts', ownedAndShared, inFull),
    list('/alerts/meta', ownedAndShared, showAlertMeta),
    list('/alerts/shared', shared, inFull),
    list('/alerts/shared/meta', shared, showAlertMeta),
    ...pages('/alerts/meta/user', owned),
    ...pages('/alerts/meta/shared', shared),
    ...pages('/alerts/meta/privileged', privileged),
  ];
}

function list(path: string, source: Source<ListQuery>, show: (alert: Alert) => object): Route {
  return route({
    method: 'GET',
    path,
    access: 'reader',
    query: listQuery,
    async handle({ caller, query }) {
      const { alertname, ownername, limit } = query;
      const found = (await source(caller, query))
        .filter((alert) => mayRead(caller, alert))
        .filter((alert) => !alertname || alert.name === alertname)
        .filter((alert) => !ownername || alert.ownerName === ownername);
      return json(found.slice(0, limit || undefined).map(show));
    },
  });
}

function pages(path: string, source: Source<PageQuery>): Route[] {
  const common = { method: 'GET', access: 'reader', query: pageQuery } as const;
  const search: Source<PageQuery> = async (caller, query) => {
    const wanted = query.searchtext?.toLowerCase() ?? '';
    const mentions = ({ name, ownerName }: Alert): boolean =>
      [name, ownerName].some((each) => each.toLowerCase().includes(wanted));
    return (await source(caller, query)).filter((alert) => mayRead(caller, alert) && mentions(alert));
  };

  return [
    route({
      ...common,
      path,
      async handle({ caller, query }) {
        const { pagesize = MAX_PAGE, pagenumber = 1, sortfield = 'ID', sortorder } = query;
        const keyOf = SORT_KEYS[sortfield];
        const sorted = (await search(caller, query)).sort(
          (a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)),
        );
        if (sortorder === 'DESC') sorted.reverse();
        return json(sorted.slice((pagenumber - 1) * pagesize, pagenumber * pagesize).map(showAlertMeta));
      },
    }),
    route({
      ...common,
      path: `${path}/count`,
      handle: async ({ caller, query }) => json({ value: (await search(caller, query)).length }),
    }),
  ];
}
