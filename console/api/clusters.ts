export const CLUSTERS = '/weir/v1/clusters';

export interface Finding {
  readonly cause: string;
  readonly message: string;
}

export interface ClusterSummary {
  readonly id: string;
  readonly connected: boolean;
  readonly bootstrapServers: readonly string[];
  readonly status: {
    readonly reachable: boolean;
    readonly collectedAt: string;
    readonly problems: readonly Finding[];
  } | null;
}
