import { GetSecretValueCommand, SecretsManagerClient } from '@aws-sdk/client-secrets-manager';
import { type SecretName, secretVariable } from './resources.ts';
import { oncePerRuntime, requireVariable, type Runtime } from './runtime.ts';

const secretsClient = oncePerRuntime((runtime) => new SecretsManagerClient({ ...runtime.aws }));

export async function readSecret(runtime: Runtime, name: SecretName): Promise<string> {
  const SecretId = requireVariable(runtime, secretVariable(name));
  const { SecretString } = await secretsClient(runtime).send(new GetSecretValueCommand({ SecretId }));
  if (!SecretString) throw new Error(`The secret ${SecretId} holds no text`);
  return SecretString;
}
