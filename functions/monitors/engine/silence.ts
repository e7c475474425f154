import { tagOf, type Tags } from '../../metrics/index.ts';

/** Withholds the firings that match all that it names. */
export interface Silence {
  readonly id: string;
  readonly alertId?: number;
  readonly triggerGuid?: string;
  /** Pairs, since a tag may have any name. */
  readonly tags: readonly (readonly [string, string])[];
  readonly startsAt: number;
  readonly endsAt: number;
  readonly comment: string;
  readonly createdBy: string;
}

export type Source = Pick<Silence, 'alertId' | 'triggerGuid'>;

export function isSilenced(silences: readonly Silence[], source: Source, tags: Tags, now: number): boolean {
  return silences.some(
    (silence) =>
      silence.startsAt <= now &&
      now < silence.endsAt &&
      (silence.alertId ?? source.alertId) === source.alertId &&
      (silence.triggerGuid ?? source.triggerGuid) === source.triggerGuid &&
      silence.tags.every(([key, value]) => tagOf(tags, key) === value),
  );
}
