import type { MetricName, Tags } from './series.ts';

/** An event on a series' timeline. Writing one again with other `fields` replaces it. */
export interface Annotation extends MetricName {
  readonly source: string;
  /** Unique within its source. */
  readonly id: string;
  readonly type: string;
  readonly tags: Tags;
  readonly timestamp: number;
  readonly fields: Readonly<Record<string, string>>;
  /** Who wrote it. */
  readonly user?: string;
}
