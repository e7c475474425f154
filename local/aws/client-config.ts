import type { AwsClientConfig } from '../../functions/platform/runtime.ts';
import { REGION } from '../addresses.ts';
import { type AwsEndpoint, decodeCall, encodeReply, type RequestHead } from './call.ts';

interface SdkRequest extends RequestHead {
  readonly body: string | Uint8Array;
}

const NOWHERE = new URL('http://aws.invalid');
const decoder = new TextDecoder();

/** Points the real SDK clients at a function in this process. They open no socket and look for no credentials. */
export function clientConfigFor(endpoint: AwsEndpoint): AwsClientConfig {
  return {
    region: REGION,
    // Left to the user's AWS profile, `auto` would ask the instance metadata service.
    defaultsMode: 'standard',
    credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
    // Nothing here looks at a signature, a host name or a user agent, and making them is half of what a call costs.
    signer: { sign: async (request) => request },
    ignoreConfiguredEndpointUrls: true,
    endpointProvider: () => ({ url: NOWHERE }),
    defaultUserAgentProvider: async () => [],
    cacheMiddleware: true,
    requestHandler: {
      async handle({ path, headers, body }: SdkRequest) {
        const call = decodeCall({ path, headers }, typeof body === 'string' ? body : decoder.decode(body));
        return { response: encodeReply(await endpoint(call)) };
      },
    },
  };
}
