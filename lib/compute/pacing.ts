import { CfnResource, type Stack } from 'aws-cdk-lib';
import { CfnPermission } from 'aws-cdk-lib/aws-lambda';
import { groupBy } from '../../functions/platform/collections.ts';

/** Resources that draw on one rate limit, and how many of them CloudFormation may work on at once. */
const PACES = [
  // API Gateway creates or deletes five resources a second for a whole account, and takes ten calls of any kind.
  { types: ['ApiGateway::Resource', 'ApiGateway::Method', 'ApiGateway::GatewayResponse'], atOnce: 4 },
  { types: ['Logs::MetricFilter'], atOnce: 3 },
  { types: ['Lambda::EventSourceMapping'], atOnce: 4 },
];

/**
 * CloudFormation starts all that is ready at once, and rolls the stack back if a service throttles it for long. So
 * resources that come in numbers are made to wait for one another, in creation, update and deletion alike.
 */
export function paceDeployment(stack: Stack): void {
  // Parents come before their children here, so no chain runs against a reference.
  const resources = stack.node.findAll().filter((construct) => CfnResource.isCfnResource(construct));
  for (const { types, atOnce } of PACES) {
    const sharing = resources.filter(({ cfnResourceType }) => types.some((type) => cfnResourceType === `AWS::${type}`));
    chain(sharing, atOnce);
  }

  // Lambda refuses a change to a function's policy while another is under way.
  const permissions = resources.filter((resource) => resource instanceof CfnPermission);
  const byFunction = groupBy(permissions, ({ functionName }) => JSON.stringify(stack.resolve(functionName)));
  for (const ofFunction of byFunction.values()) chain(ofFunction, 1);
}

function chain(resources: readonly CfnResource[], atOnce: number): void {
  for (const [i, resource] of resources.entries()) {
    const ahead = resources[i - atOnce];
    if (ahead) resource.addResourceDependency(ahead);
  }
}
