import { Size, Stack } from 'aws-cdk-lib';
import {
  AccessLogFormat,
  type EndpointConfiguration,
  LogGroupLogDestination,
  ResponseType,
  RestApi,
  type StageOptions,
} from 'aws-cdk-lib/aws-apigateway';
import { acknowledge } from '../acknowledge.ts';
import { createLogGroup } from './log-group.ts';

const STAGE = 'v1';

/** What API Gateway itself answers, by `error_code`. It does not let a 413 be reworded. */
const GATEWAY_ERRORS: readonly (readonly [ResponseType, number])[] = [
  [ResponseType.DEFAULT_4XX, 400],
  [ResponseType.ACCESS_DENIED, 403],
  [ResponseType.MISSING_AUTHENTICATION_TOKEN, 403],
  [ResponseType.WAF_FILTERED, 403],
  [ResponseType.RESOURCE_NOT_FOUND, 404],
  [ResponseType.THROTTLED, 429],
  [ResponseType.DEFAULT_5XX, 500],
  [ResponseType.INTEGRATION_FAILURE, 504],
  [ResponseType.INTEGRATION_TIMEOUT, 504],
];

/** No query string, which in a link from mail is a credential. */
const ACCESS_LOG_FIELDS = {
  time: '$context.requestTime',
  requestId: '$context.requestId',
  sourceIp: '$context.identity.sourceIp',
  method: '$context.httpMethod',
  path: '$context.path',
  status: '$context.status',
  latencyMs: '$context.responseLatency',
  error: '$context.error.responseType',
};

export interface RestApiOptions {
  readonly name: string;
  readonly description: string;
  readonly endpoint: EndpointConfiguration;
  readonly accessLogs: boolean;
  readonly throttle?: Pick<StageOptions, 'throttlingRateLimit' | 'throttlingBurstLimit'>;
}

/** An API with its stage and its own errors, and as yet no routes. */
export function createRestApi(stack: Stack, id: string, options: RestApiOptions): RestApi {
  const { name, description, endpoint, accessLogs, throttle } = options;
  const logging = accessLogs && {
    accessLogDestination: new LogGroupLogDestination(createLogGroup(stack, `${id}Logs`, `/aws/apigateway/${name}`)),
    accessLogFormat: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG_FIELDS)),
  };
  const api = new RestApi(stack, id, {
    restApiName: name,
    description,
    endpointConfiguration: endpoint,
    deployOptions: { stageName: STAGE, ...throttle, ...logging },
    // For the callers that ask for it. The console's files and long lists shrink to a third.
    minCompressionSize: Size.kibibytes(1),
    cloudWatchRole: false,
  });
  // The CDK's own output names the wrong host for a private API or a custom domain.
  api.node.tryRemoveChild('Endpoint');

  for (const [type, code] of GATEWAY_ERRORS) {
    const body = `{"error_code":${code},"message":$context.error.messageString}`;
    api.addGatewayResponse(type.responseType, { type, templates: { 'application/json': body } });
  }
  acknowledgeFindings(api, accessLogs);
  return api;
}

/** Not `api.url`: that refers to the stage, which waits for the functions, which are given this URL. */
export function urlOf(api: RestApi, vpcEndpointId?: string): string {
  const { region, urlSuffix } = Stack.of(api);
  const host = vpcEndpointId ? `${api.restApiId}-${vpcEndpointId}` : api.restApiId;
  return `https://${host}.execute-api.${region}.${urlSuffix}/${STAGE}`;
}

function acknowledgeFindings(api: RestApi, accessLogs: boolean): void {
  const stage = api.deploymentStage;
  acknowledge(api, 'APIG2', "Each function validates its own requests, and refuses in its protocol's error shape.");
  acknowledge(
    api.root,
    'APIG4',
    'The functions check keys and signed links. An authorizer would cache past revocation.',
  );
  acknowledge(api.root, 'COG4', 'Schema Registry clients send API keys, which a Cognito user pool cannot check.');
  acknowledge(stage, 'APIG3', 'A web ACL costs more than all of an idle Weir. One can be attached to this stage.');
  acknowledge(stage, 'APIG6', 'The methods only pass requests to functions, which keep logs of their own.');
  if (!accessLogs) {
    acknowledge(stage, 'APIG1', "Access logs need the Region's one API Gateway logging role, so they are a prop.");
  }
}
