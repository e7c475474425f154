import type { AwsClientConfig } from '../../functions/platform/runtime.ts';
import { REGION } from '../addresses.ts';
import { type AwsEndpoint, decodeCall, encodeReply } from './call.ts';

interface SdkRequest {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | Uint8Array;
}

const decoder = new TextDecoder();

/** Points the real SDK clients at a function in this process. They open no socket and look for no credentials. */
export function clientConfigFor(endpoint: AwsEndpoint): AwsClientConfig {
  return {
    region: REGION,
    // Left to the user's AWS profile, `auto` would ask the instance metadata service.
    defaultsMode: 'standard',
    credentials: { accessKeyId: 'local', secretAccessKey: 'local' },
    requestHandler: {
      async handle({ headers, body }: SdkRequest) {
        const call = decodeCall(headers['x-amz-target'], typeof body === 'string' ? body : decoder.decode(body));
        return { response: encodeReply(await endpoint(call)) };
      },
    },
  };
}
