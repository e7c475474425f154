import { ArnFormat, CfnOutput, Stack } from 'aws-cdk-lib';
import { CfnSecurityGroup, CfnVPCEndpoint } from 'aws-cdk-lib/aws-ec2';
import type { CfnFunction } from 'aws-cdk-lib/aws-lambda';
import { idOf } from '../names.ts';
import type { Options } from '../options.ts';
import { DEFAULT_ENDPOINTS, type KafkaVpc } from '../props.ts';
import type { DeployedFunction } from './function.ts';
import { acknowledgeWildcard, allow } from './permissions.ts';

/** What Lambda needs to attach a function to a VPC. */
const NETWORK_ACTIONS = [
  'ec2:AssignPrivateIpAddresses',
  'ec2:CreateNetworkInterface',
  'ec2:DeleteNetworkInterface',
  'ec2:DescribeNetworkInterfaces',
  'ec2:DescribeSubnets',
  'ec2:UnassignPrivateIpAddresses',
];

/** Enough to collect metrics and change configuration. No record can be read or written. */
const MSK_ACTIONS = {
  cluster: ['Connect', 'DescribeCluster', 'DescribeClusterDynamicConfiguration', 'AlterClusterDynamicConfiguration'],
  topic: ['DescribeTopic', 'DescribeTopicDynamicConfiguration', 'AlterTopicDynamicConfiguration'],
  group: ['DescribeGroup'],
};

const PRIVATE_RANGES = ['10.0.0.0/8', '100.64.0.0/10', '172.16.0.0/12', '192.168.0.0/16'];

/** Gives the Kafka worker its way to the brokers and to their metrics. */
export function addKafkaAccess(worker: DeployedFunction, { kafkaVpc, mskClusterArns = [] }: Options): void {
  allow(worker.role, ['cloudwatch:GetMetricData'], ['*']);
  acknowledgeWildcard(worker.role, '*', 'Neither GetMetricData nor listing network interfaces takes a resource.');
  for (const arn of mskClusterArns) allowMsk(worker, arn);
  if (kafkaVpc) joinVpc(worker, kafkaVpc);
}

function allowMsk({ role }: DeployedFunction, clusterArn: string): void {
  const { partition, region, account, resourceName } = Stack.of(role).splitArn(
    clusterArn,
    ArnFormat.SLASH_RESOURCE_NAME,
  );
  for (const [type, actions] of Object.entries(MSK_ACTIONS)) {
    const all = `arn:${partition}:kafka:${region}:${account}:${type}/${resourceName}/*`;
    const iamActions = actions.map((action) => `kafka-cluster:${action}`);
    allow(role, iamActions, [type === 'cluster' ? clusterArn : all]);
    if (type !== 'cluster') acknowledgeWildcard(role, all, `Weir watches every ${type} of the cluster.`);
  }
}

function joinVpc(worker: DeployedFunction, vpc: KafkaVpc): void {
  const { scope, lambda, role } = worker;
  const group = new CfnSecurityGroup(scope, 'SecurityGroup', {
    vpcId: vpc.vpcId,
    groupDescription: 'The Kafka worker of Weir. Admit it to the brokers and their exporters.',
  });
  allow(role, NETWORK_ACTIONS, ['*']);
  // The construct's own VPC props need each subnet's zone, which only a lookup could give.
  (lambda.node.defaultChild as CfnFunction).vpcConfig = {
    subnetIds: [...vpc.subnetIds],
    securityGroupIds: [group.attrGroupId, ...(vpc.securityGroupIds ?? [])],
  };
  addEndpoints(worker, vpc, group);
  new CfnOutput(Stack.of(scope), 'KafkaWorkerSecurityGroup', {
    value: group.attrGroupId,
    description: 'Admit this group to the brokers and their exporters',
  });
}

function addEndpoints({ scope }: DeployedFunction, vpc: KafkaVpc, workerGroup: CfnSecurityGroup): void {
  const { vpcId, subnetIds, routeTableIds = [], endpoints = DEFAULT_ENDPOINTS } = vpc;
  const serviceNameOf = (service: string): string => `com.amazonaws.${Stack.of(scope).region}.${service}`;
  if (endpoints.includes('dynamodb')) {
    const serviceName = serviceNameOf('dynamodb');
    new CfnVPCEndpoint(scope, 'DynamodbEndpoint', { vpcId, serviceName, routeTableIds: [...routeTableIds] });
  }

  const services = [...new Set(endpoints)].filter((service) => service !== 'dynamodb');
  if (services.length === 0) return;
  const https = { ipProtocol: 'tcp', fromPort: 443, toPort: 443 };
  const group = new CfnSecurityGroup(scope, 'EndpointSecurityGroup', {
    vpcId,
    groupDescription: 'The endpoints that Weir created',
    // Private DNS sends the whole VPC's calls to an endpoint, so admitting only the worker would cut off the others.
    securityGroupIngress: [
      { ...https, sourceSecurityGroupId: workerGroup.attrGroupId },
      ...PRIVATE_RANGES.map((cidrIp) => ({ ...https, cidrIp })),
    ],
  });
  for (const service of services) {
    new CfnVPCEndpoint(scope, idOf(service, 'endpoint'), {
      vpcId,
      serviceName: serviceNameOf(service),
      vpcEndpointType: 'Interface',
      privateDnsEnabled: true,
      subnetIds: [...subnetIds],
      securityGroupIds: [group.attrGroupId],
    });
  }
}
