import { LIVE, type Resource, useGet } from './use-load.ts';

/** An open problem of a metric alert or of a Kafka trigger. */
export interface Firing {
  readonly alertId?: number;
  readonly triggerId?: number;
  readonly triggerGuid?: string;
  readonly name: string;
  readonly triggerName: string;
  readonly status: string;
  readonly series: string;
  readonly value: number;
  readonly since: string;
  readonly silenced: boolean;
}

export const useFiring = (options = LIVE): Resource<Firing[]> => useGet('/weir/v1/firing', options);
