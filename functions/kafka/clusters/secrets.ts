import type { ClusterDefinition } from './cluster.ts';

/** The endings of the names that Kafka types as passwords, and of those that plugins commonly use for them. */
const SENSITIVE_ENDINGS = [
  /(password|passphrase|secret|token|credentials?|license)$/i,
  /(secret|master|private|keystore|access|account|api)[._]key$/i,
  /(connection[._]string|jaas\.config|certificate\.chain|truststore\.certificates|user\.info)$/i,
];

export function isSensitiveConfig(name: string): boolean {
  return SENSITIVE_ENDINGS.some((ending) => ending.test(name.trim()));
}

/** Each secret is a value of its own in the vault, so that one can be kept without being read. */
export const vaultNameOf = (clusterId: string, field: string): string => `cluster/${clusterId}/${field}`;

const staticField = (name: string): string => `staticConfig.${name}`;

/** Where the vault has a password of a cluster's `staticConfig`. */
export const staticVaultNameOf = (clusterId: string, name: string): string => vaultNameOf(clusterId, staticField(name));

/** The definition with each secret replaced. `field` is the secret's path, such as `sasl.password`. */
export function mapSecrets<Definition extends ClusterDefinition>(
  definition: Definition,
  replace: (field: string, value: string) => string,
): Definition {
  const { tls, sasl, staticConfig } = definition;
  const statics = Object.entries(staticConfig).map(([name, value]): [string, string] => [
    name,
    isSensitiveConfig(name) ? replace(staticField(name), value) : value,
  ]);
  return {
    ...definition,
    tls: tls && {
      ...tls,
      key: tls.key && replace('tls.key', tls.key),
      keyPassword: tls.keyPassword && replace('tls.keyPassword', tls.keyPassword),
    },
    sasl: sasl && 'password' in sasl ? { ...sasl, password: replace('sasl.password', sasl.password) } : sasl,
    staticConfig: Object.fromEntries(statics),
  };
}

/** The definition's secrets, by field. */
export function secretsOf(definition: ClusterDefinition): Map<string, string> {
  const secrets = new Map<string, string>();
  mapSecrets(definition, (field, value) => {
    secrets.set(field, value);
    return value;
  });
  return secrets;
}
