export const HEALTH_PATH = '/weir/v1/health';

export interface Health {
  readonly status: 'ok' | 'degraded';
  readonly version: string;
  readonly checks: readonly { readonly name: string; readonly problems: readonly string[] }[];
}
