import { generateAuthTokenFromCredentialsProvider } from 'aws-msk-iam-sasl-signer-js';
import { dynamoClient } from '../../platform/dynamodb/client.ts';
import type { Runtime } from '../../platform/runtime.ts';

/** Signs offline, as the identity that the function's own clients have, so no other credentials are looked for. */
export async function mskToken(runtime: Runtime, region: string | undefined): Promise<string> {
  const own = dynamoClient(runtime).config;
  const { token } = await generateAuthTokenFromCredentialsProvider({
    region: region ?? (await own.region()),
    awsCredentialsProvider: own.credentials,
  });
  return token;
}
