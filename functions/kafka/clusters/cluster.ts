export const PASSWORD_MECHANISMS = ['PLAIN', 'SCRAM-SHA-256', 'SCRAM-SHA-512'] as const;

export type Sasl =
  | {
      readonly mechanism: (typeof PASSWORD_MECHANISMS)[number];
      readonly username: string;
      readonly password: string;
    }
  | { readonly mechanism: 'AWS_MSK_IAM'; readonly region?: string };

/** All in PEM. */
export interface Tls {
  /** The authorities to trust, in place of the public ones. */
  readonly ca?: string;
  readonly certificate?: string;
  readonly key?: string;
  readonly keyPassword?: string;
}

export interface ExporterEndpoint {
  readonly url: string;
  /** Left out for a node that is only a controller. */
  readonly broker?: number;
}

export interface PrometheusSource {
  /** Scrapes `/metrics` at this port on the host of each broker that has no endpoint. */
  readonly port?: number;
  readonly endpoints?: readonly ExporterEndpoint[];
  /** The authorities to trust for https endpoints. */
  readonly ca?: string;
}

export interface CloudWatchSource {
  readonly clusterName: string;
  /** Named one by one, because CloudWatch bills each metric that is read. */
  readonly topics?: readonly string[];
}

/** What a user says about a cluster. */
export interface ClusterDefinition {
  /** Each is `host:port`. There are none while the cluster is not connected. */
  readonly bootstrapServers: readonly string[];
  readonly tls?: Tls;
  readonly sasl?: Sasl;
  readonly prometheus?: PrometheusSource;
  readonly cloudWatch?: CloudWatchSource;
  /** The brokers' `server.properties`. It may hold any name, so read it with `Object.hasOwn`. */
  readonly staticConfig: Readonly<Record<string, string>>;
}

/** A stored cluster. Every secret in it, the passwords of `staticConfig` included, reads `[hidden]`. */
export interface Cluster extends ClusterDefinition {
  readonly id: string;
  /** Whether it names brokers, not whether they answer. */
  readonly connected: boolean;
  /** Stays through every change, and is new when a deleted cluster's ID is used again. */
  readonly incarnation: string;
  /** New with every change. */
  readonly revision: string;
  readonly createdAt: number;
  readonly updatedAt: number;
  readonly updatedBy: string;
}

export interface Address {
  readonly host: string;
  readonly port: number;
}

const ADDRESS = /^(?:\[([\da-f:.]{2,45})\]|([\w.-]{1,253})):(\d{1,5})$/i;

export function parseAddress(text: string): Address | undefined {
  const [, ipv6, name, digits] = ADDRESS.exec(text) ?? [];
  const [host, port] = [ipv6 ?? name, Number(digits)];
  return host !== undefined && port >= 1 && port <= 65_535 ? { host, port } : undefined;
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}
