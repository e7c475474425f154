import type { SASLOptions } from '@platformatic/kafka';
import { findTlsProblem } from '../../platform/outbound/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { UnreadableSecretError, vaultOf } from '../../vault/index.ts';
import type { Cluster, Sasl } from '../clusters/cluster.ts';
import { mapSecrets, secretsOf, vaultNameOf } from '../clusters/secrets.ts';
import { KafkaUnreachableError } from '../errors.ts';
import type { Security } from './link.ts';

/** What a connection to the cluster needs, with its secrets from the vault. */
export async function securityOf(runtime: Runtime, cluster: Cluster): Promise<Security> {
  const { tls, sasl } = await withSecrets(runtime, { ...cluster, staticConfig: {} });
  const material = tls && { ca: tls.ca, cert: tls.certificate, key: tls.key, passphrase: tls.keyPassword };
  const problem = material && findTlsProblem(material);
  if (problem) throw new KafkaUnreachableError('client-certificate', problem);
  return { tls: material, sasl: sasl && (await saslOptionsOf(runtime, sasl)), mechanism: sasl?.mechanism };
}

async function withSecrets(runtime: Runtime, cluster: Cluster): Promise<Cluster> {
  const values = new Map<string, string | undefined>();
  try {
    for (const field of secretsOf(cluster).keys()) {
      values.set(field, await vaultOf(runtime).read(vaultNameOf(cluster.id, field)));
    }
  } catch (error) {
    throw error instanceof UnreadableSecretError ? new KafkaUnreachableError('credentials', error.message) : error;
  }
  return mapSecrets(cluster, (field) => {
    const value = values.get(field);
    if (value === undefined) throw new KafkaUnreachableError('credentials', `${field} is not stored. Enter it again.`);
    return value;
  });
}

async function saslOptionsOf(runtime: Runtime, sasl: Sasl): Promise<SASLOptions> {
  if (sasl.mechanism !== 'AWS_MSK_IAM') return sasl;
  const { mskToken } = await import('./msk-token.ts');
  return { mechanism: 'OAUTHBEARER', token: await mskToken(runtime, sasl.region) };
}
