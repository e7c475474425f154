import { App } from 'aws-cdk-lib';
import { describe, expect, it, vi } from 'vitest';
import { createApp } from '../../lib/app.ts';
import { resolveOptions } from '../../lib/options.ts';
import { isAllowed } from '../assembly/iam.ts';
import { arnOf, Deployment } from './deployment.ts';
import { appProps } from './synthesize.ts';

vi.mock('../../lib/bundles.ts', async () => (await import('./synthesize.ts')).withoutBundles());

const VPC = { vpcId: 'vpc-0a1b2c3d', subnetIds: ['subnet-0a1b2c3d', 'subnet-4e5f6a7b'] };
const kafkaVpc = {
  ...VPC,
  securityGroupIds: ['sg-0a1b2c3d'],
  routeTableIds: ['rtb-0a1b2c3d'],
  endpoints: ['dynamodb', 'secretsmanager', 'monitoring'],
};
const msk = (type: string, rest = '', name = 'orders') => arnOf('kafka', `${type}/${name}/1a-2${rest}`);

describe('an app given a VPC and an MSK cluster as context', () => {
  // Synthesis fails on any finding of cdk-nag.
  const context = { 'weir:kafkaVpc': JSON.stringify(kafkaVpc), 'weir:mskClusterArns': msk('cluster') };
  const weir = new Deployment(createApp(appProps(context)));
  const ownGroup = weir.outputsOf('weir-compute').KafkaWorkerSecurityGroup;

  it('puts only the worker in the VPC, with no lookup', () => {
    expect(weir.assembly.manifest.missing).toBeUndefined();
    expect(weir.propertiesOf('Lambda::Function').filter(({ VpcConfig }) => VpcConfig)).toMatchObject([
      {
        FunctionName: 'weir-kafka-worker',
        VpcConfig: { SubnetIds: VPC.subnetIds, SecurityGroupIds: [ownGroup, 'sg-0a1b2c3d'] },
      },
    ]);
  });

  it('has an endpoint for each service that the worker may call', () => {
    const actions = weir.statementsOf('weir-kafka-worker').flatMap(({ Action }) => Action);
    // Lambda itself makes the calls to logs and ec2, and the brokers ask IAM.
    const called = actions
      .map((action) => action.split(':')[0])
      .filter((name) => !/^(logs|ec2|kafka-cluster)$/.test(name));
    expect(new Set(called)).toEqual(new Set(['dynamodb', 'secretsmanager', 'cloudwatch']));

    const reachable = { SubnetIds: VPC.subnetIds, PrivateDnsEnabled: true };
    expect(weir.propertiesOf('EC2::VPCEndpoint')).toMatchObject([
      { ServiceName: 'com.amazonaws.us-east-1.dynamodb', RouteTableIds: ['rtb-0a1b2c3d'] },
      { ServiceName: 'com.amazonaws.us-east-1.secretsmanager', ...reachable },
      { ServiceName: 'com.amazonaws.us-east-1.monitoring', ...reachable },
    ]);
    expect(weir.propertiesOf('EC2::SecurityGroup').flatMap((group) => group.SecurityGroupIngress ?? [])).toContainEqual(
      expect.objectContaining({ SourceSecurityGroupId: ownGroup, ToPort: 443 }),
    );
  });

  it('lets the worker describe and configure that cluster, and touch no record', () => {
    const may = (action: string, resource: string) =>
      isAllowed(weir.statementsOf('weir-kafka-worker'), { action: `kafka-cluster:${action}`, resource });
    expect(may('Connect', msk('cluster'))).toBe(true);
    expect(may('AlterTopicDynamicConfiguration', msk('topic', '/a'))).toBe(true);
    expect(may('DescribeGroup', msk('group', '/a'))).toBe(true);
    expect(may('ReadData', msk('topic', '/a'))).toBe(false);
    expect(may('DescribeTopic', msk('topic', '/a', 'other'))).toBe(false);
  });

  it('lets the scheduler invoke the worker alone', () => {
    const may = (name: string) =>
      isAllowed(weir.statementsOf('weir-kafka-scheduler'), {
        action: 'lambda:InvokeFunction',
        resource: arnOf('lambda', `function:weir-${name}`),
      });
    expect([may('kafka-worker'), may('keys')]).toEqual([true, false]);
  });
});

describe('the Kafka props', () => {
  it('need route tables only for the DynamoDB endpoint', () => {
    expect(() => resolveOptions(new App(), { kafkaVpc: VPC })).toThrow('kafkaVpc needs routeTableIds');
    expect(resolveOptions(new App(), { kafkaVpc: { ...VPC, endpoints: [] } }).kafkaVpc).toMatchObject(VPC);
  });

  it('refuse values of the wrong form', () => {
    expect(() => resolveOptions(new App(), { kafkaVpc: { ...VPC, subnetIds: [] } })).toThrow('kafkaVpc must be');
    expect(() => resolveOptions(new App(), { mskClusterArns: ['orders'] })).toThrow('mskClusterArns must be');
  });
});
