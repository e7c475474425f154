import { Duration, type Stack } from 'aws-cdk-lib';
import { Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Architecture, Code, Function as LambdaFunction, Runtime } from 'aws-cdk-lib/aws-lambda';
import type { ILogGroup } from 'aws-cdk-lib/aws-logs';
import { Construct } from 'constructs';
import { acknowledge } from '../acknowledge.ts';
import { bundleFolderOf } from '../bundles.ts';
import { idOf } from '../names.ts';
import { type Addresses, environmentOf, type FunctionSpec } from '../topology/index.ts';
import { createLogGroup } from './log-group.ts';
import { addGrants, allow } from './permissions.ts';
import { functionNameOf, type Resources } from './resources.ts';

export interface DeployedFunction {
  readonly name: string;
  readonly spec: FunctionSpec;
  /** Holds the function and all that belongs to it alone. */
  readonly scope: Construct;
  readonly lambda: LambdaFunction;
  readonly role: Role;
  readonly logGroup: ILogGroup;
}

/** A function of the topology, with a role and a log group of its own. */
export function createFunction(stack: Stack, name: string, spec: FunctionSpec, resources: Resources): DeployedFunction {
  const scope = new Construct(stack, idOf(name, 'function'));
  // The flag goes into the logical ID of a version. Were the app to change it, Lambda would refuse the same version anew.
  scope.node.setContext('@aws-cdk/aws-lambda:recognizeLayerVersion', false);
  const functionName = functionNameOf(name, resources);
  const logGroup = createLogGroup(scope, 'Logs', `/aws/lambda/${functionName}`);

  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  allow(role, ['logs:CreateLogStream', 'logs:PutLogEvents'], [logGroup.logGroupArn]);
  addGrants(role, spec.grants, resources);

  const receivesEvents = spec.triggers.some(({ kind }) => kind === 'event' || kind === 'mail-feedback');
  const lambda = new LambdaFunction(scope, 'Default', {
    functionName,
    description: spec.description,
    code: Code.fromAsset(bundleFolderOf(name)),
    handler: 'index.handler',
    runtime: Runtime.NODEJS_24_X,
    architecture: Architecture.ARM_64,
    memorySize: spec.memoryMb,
    timeout: Duration.seconds(spec.timeoutSeconds),
    environment: environmentOf(spec, addressesIn(stack, resources)),
    deadLetterQueue: receivesEvents ? resources.failedEvents : undefined,
    role,
    logGroup,
  });
  acknowledge(lambda, 'L1', 'The bundles are built for Node 24 and tested on it. It is supported until April 2028.');
  return { name, spec, scope, lambda, role, logGroup };
}

function addressesIn(stack: Stack, resources: Resources): Addresses {
  return {
    table: (name) => resources.tables[name].tableName,
    queueUrl: (name) => resources.queues[name].queue.queueUrl,
    secretId: (name) => resources.secrets[name].secretArn,
    functionName: (name) => functionNameOf(name, resources),
    eventBus: () => resources.eventBus.eventBusName,
    mailConfigurationSet: () => resources.mailConfigurationSet.configurationSetName,
    staticSettings: () => stack.toJsonString(resources.settings),
  };
}
