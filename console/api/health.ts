export const HEALTH_PATH = '/weir/v1/health';

export interface Health {
  readonly status: 'ok' | 'degraded';
  readonly version: string;
  readonly checks: readonly { readonly name: string; readonly problems: readonly string[] }[];
}

export const CLUSTERS_PATH = '/weir/v1/clusters';

export interface ClusterSummary {
  readonly id: string;
  readonly connected: boolean;
  readonly status: {
    readonly reachable: boolean;
    readonly collectedAt: string;
    readonly problems: readonly unknown[];
  } | null;
}
