import { describe, expect, it, vi } from 'vitest';
import { groupBy } from '../../functions/platform/collections.ts';
import { createApp } from '../../lib/app.ts';
import { MAX_NAME_PREFIX_LENGTH } from '../../lib/options.ts';
import { arnOf, Deployment, type Resource } from './deployment.ts';
import { appProps } from './synthesize.ts';

vi.mock('../../lib/bundles.ts', async () => (await import('./synthesize.ts')).withoutBundles());

const PREFIX = 'acme-'.padEnd(MAX_NAME_PREFIX_LENGTH, 'x');
const MSK_CLUSTERS = 30;

// Every prop that adds a resource or lengthens a policy.
const props = {
  namePrefix: PREFIX,
  senderAddress: 'weir@example.com',
  domainName: 'mail.example.com',
  hostedZoneId: 'Z0123456789ABC',
  privateApiEndpointIds: ['vpce-01', 'vpce-02'],
  createApiLoggingRole: true,
  kafkaVpc: {
    vpcId: 'vpc-0a1b2c3d',
    subnetIds: ['subnet-0a1b2c3d'],
    routeTableIds: ['rtb-0a1b2c3d'],
    endpoints: ['dynamodb', 'secretsmanager', 'monitoring'],
  },
  mskClusterArns: Array.from({ length: MSK_CLUSTERS }, (_, i) =>
    arnOf('kafka', `cluster/orders-${i}/0a1b2c3d-0a1b-0a1b-0a1b-0a1b2c3d4e5f-2`),
  ),
};
const context = Object.fromEntries(Object.entries(props).map(([name, value]) => [`weir:${name}`, value]));
const weir = new Deployment(createApp(appProps(context)));

const sizeOf = (value: unknown) => JSON.stringify(value).length;
const largest = (numbers: number[]) => Math.max(...numbers);
const groupsOf = (type: string, property: string) => [
  ...groupBy(weir.all(type), ({ properties }) => String(properties[property])).values(),
];

/** How many chains the resources wait in, and so how many of them CloudFormation can have in hand. */
function atOnce(resources: Resource[]) {
  const ids = resources.map(({ logicalId }) => logicalId);
  const waits = resources.map(({ raw }) => ids.filter((id) => raw.DependsOn?.includes(id))).flatMap(([id]) => id ?? []);
  return ids.length - new Set(waits).size;
}

describe("the largest deployment, against AWS's quotas", () => {
  it('has templates that CloudFormation takes', () => {
    for (const { template } of weir.assembly.stacks) {
      expect(Object.keys(template.Resources).length).toBeLessThan(500);
      expect(Object.keys(template.Outputs).length).toBeLessThan(200);
      expect(JSON.stringify(template, null, 1).length).toBeLessThan(1_000_000);
    }
  });

  it('has policies that IAM and Lambda take', () => {
    const inline = groupsOf('IAM::Policy', 'Roles').map((all) =>
      all.map(({ properties }) => properties.PolicyDocument),
    );
    const managed = groupsOf('IAM::ManagedPolicy', 'Roles');
    expect(largest(inline.map(sizeOf))).toBeLessThan(10_240);
    expect(largest(managed.flat().map(({ properties }) => sizeOf(properties.PolicyDocument)))).toBeLessThan(6144);
    expect(largest(managed.map(({ length }) => length))).toBeLessThanOrEqual(10);

    // A permission becomes a statement, named after its stack and logical ID.
    const statements = groupsOf('Lambda::Permission', 'FunctionName').map((all) =>
      all.map(({ stack, logicalId, properties }) => [stack, logicalId, properties]),
    );
    expect(largest(statements.map(sizeOf))).toBeLessThan(20_480 / 2);
  });

  it('has at most two readers on a stream, and 300 resources in an API', () => {
    expect(largest(groupsOf('Lambda::EventSourceMapping', 'EventSourceArn').map(({ length }) => length))).toBe(2);
    expect(largest(groupsOf('ApiGateway::Resource', 'RestApiId').map(({ length }) => length))).toBeLessThan(300);
  });

  it('is created no faster than the services allow', () => {
    const apiParts = ['Resource', 'Method', 'GatewayResponse'].flatMap((type) => weir.all(`ApiGateway::${type}`));
    expect(atOnce(apiParts)).toBeLessThan(5);
    expect(atOnce(weir.all('Logs::MetricFilter'))).toBeLessThan(5);
    expect(atOnce(weir.all('Lambda::EventSourceMapping'))).toBeLessThan(5);
    expect(largest(groupsOf('Lambda::Permission', 'FunctionName').map(atOnce))).toBe(1);
  });
});
