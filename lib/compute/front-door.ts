import { CfnOutput, RemovalPolicy, type Stack } from 'aws-cdk-lib';
import {
  CfnAccount,
  CfnBasePathMapping,
  DomainName,
  EndpointType,
  type RestApi,
  SecurityPolicy,
} from 'aws-cdk-lib/aws-apigateway';
import { Certificate, CertificateValidation } from 'aws-cdk-lib/aws-certificatemanager';
import { InterfaceVpcEndpoint } from 'aws-cdk-lib/aws-ec2';
import { ManagedPolicy, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { CfnRecordSet, HostedZone } from 'aws-cdk-lib/aws-route53';
import { acknowledge } from '../acknowledge.ts';
import type { Options } from '../options.ts';
import { createRestApi, urlOf } from './rest-api.ts';

const REGIONAL = { types: [EndpointType.REGIONAL] };
/** Far above people clicking links, and low enough that the internet cannot take the private API's concurrency. */
const MAIL_API_THROTTLE = { throttlingRateLimit: 25, throttlingBurstLimit: 50 };

export interface FrontDoor {
  readonly api: RestApi;
  readonly url: string;
  /** The public API for links in mail, when `api` is private. */
  readonly mailApi?: RestApi;
  /** Where links in mail point. */
  readonly linkBase: string;
}

export function createFrontDoor(stack: Stack, options: Options): FrontDoor {
  const { privateApiEndpointIds } = options;
  const frontDoor = privateApiEndpointIds
    ? createPrivateFrontDoor(stack, privateApiEndpointIds, options)
    : createPublicFrontDoor(stack, options);

  if (options.createApiLoggingRole) {
    const account = createLoggingRole(stack);
    for (const api of [frontDoor.api, frontDoor.mailApi]) api?.deploymentStage.node.addDependency(account);
  }
  return frontDoor;
}

function createPublicFrontDoor(stack: Stack, options: Options): FrontDoor {
  const { namePrefix: name, accessLogs } = options;
  const api = createRestApi(stack, 'Api', { name, description: 'Weir', endpoint: REGIONAL, accessLogs });
  const url = publish(stack, api, options);
  return { api, url, linkBase: url };
}

function createPrivateFrontDoor(stack: Stack, endpointIds: readonly string[], options: Options): FrontDoor {
  const { namePrefix: name, accessLogs } = options;
  const vpcEndpoints = endpointIds.map((vpcEndpointId, i) =>
    InterfaceVpcEndpoint.fromInterfaceVpcEndpointAttributes(stack, `VpcEndpoint${i}`, { vpcEndpointId, port: 443 }),
  );
  const endpoint = { types: [EndpointType.PRIVATE], vpcEndpoints };
  const api = createRestApi(stack, 'Api', { name, description: 'Weir', endpoint, accessLogs });
  api.grantInvokeFromVpcEndpointsOnly(vpcEndpoints);

  const mailApi = createRestApi(stack, 'MailApi', {
    // No prefix has an underscore, so no other deployment's API has this name, or its metrics.
    name: `${name}_mail`,
    description: 'The links in mail from Weir',
    endpoint: REGIONAL,
    throttle: MAIL_API_THROTTLE,
    accessLogs,
  });
  // The endpoint's own host name works whether or not it has private DNS.
  return { api, url: urlOf(api, endpointIds[0]), mailApi, linkBase: publish(stack, mailApi, options) };
}

/** Gives the public API its custom domain, if there is one, and gives its URL. */
function publish(stack: Stack, api: RestApi, { domainName, certificateArn, hostedZoneId }: Options): string {
  if (!domainName) return urlOf(api);

  const zone = hostedZoneId ? HostedZone.fromHostedZoneId(stack, 'Zone', hostedZoneId) : undefined;
  const certificate = certificateArn
    ? Certificate.fromCertificateArn(stack, 'Certificate', certificateArn)
    : new Certificate(stack, 'Certificate', { domainName, validation: CertificateValidation.fromDns(zone) });
  // In the stack's scope, so that making the API private moves the domain and does not create it a second time.
  const domain = new DomainName(stack, 'Domain', {
    domainName,
    certificate,
    securityPolicy: SecurityPolicy.TLS_1_2,
  });
  new CfnBasePathMapping(stack, 'DomainMapping', {
    domainName: domain.domainName,
    restApiId: api.restApiId,
    stage: api.deploymentStage.stageName,
  });

  const aliasTarget = { dnsName: domain.domainNameAliasDomainName, hostedZoneId: domain.domainNameAliasHostedZoneId };
  if (zone) new CfnRecordSet(stack, 'DomainRecord', { hostedZoneId, name: domainName, type: 'A', aliasTarget });
  else new CfnOutput(stack, 'DomainTarget', { value: aliasTarget.dnsName, description: `Point ${domainName} here` });
  return `https://${domainName}`;
}

/** Both parts are retained, because other APIs in the Region come to depend on them. */
function createLoggingRole(stack: Stack): CfnAccount {
  const policy = 'service-role/AmazonAPIGatewayPushToCloudWatchLogs';
  const role = new Role(stack, 'ApiLoggingRole', {
    assumedBy: new ServicePrincipal('apigateway.amazonaws.com'),
    managedPolicies: [ManagedPolicy.fromAwsManagedPolicyName(policy)],
  });
  acknowledge(
    role,
    `IAM4[Policy::arn:<AWS::Partition>:iam::aws:policy/${policy}]`,
    "The role serves every API in the Region, so it cannot be limited to Weir's log groups.",
  );
  const account = new CfnAccount(stack, 'ApiAccount', { cloudWatchRoleArn: role.roleArn });
  for (const resource of [role, account]) resource.applyRemovalPolicy(RemovalPolicy.RETAIN);
  return account;
}
