import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';

/** By their numbers in the API. */
export const FREQUENCIES = ['Every 7 days', 'Every 10 days', 'Every 30 days'];

export interface Alert {
  readonly id: string;
  readonly filter: string;
  readonly recipient: string;
  readonly frequency: number;
  readonly sources: Readonly<Record<string, string | null>>;
  readonly confirmed: boolean;
}

export interface Send {
  readonly id: string;
  readonly send_date: string;
  readonly db_link: string;
  readonly alert: Omit<Alert, 'confirmed'>;
  readonly lead_ids: readonly unknown[];
}

export const alertHref = (id: string): string => path`digests/alerts/${id}`;

export const titleOf = ({ filter }: Pick<Alert, 'filter'>): string => filter || 'Every lead';

async function readAll<Item, Field extends string>(route: string, field: Field): Promise<Item[]> {
  const items: Item[] = [];
  let after: string | undefined;
  do {
    const page = await api.get<Record<Field, Item[]> & { next?: string }>(withQuery(route, { after }));
    items.push(...page[field]);
    after = page.next;
  } while (after !== undefined);
  return items;
}

export const readAlerts = (): Promise<Alert[]> => readAll('/alert/list', 'alerts');
export const readSends = (id: string): Promise<Send[]> => readAll(path`/alert/${id}/sends`, 'sends');
