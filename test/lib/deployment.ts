import type { App } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { namesIn, SECRETS, TABLES } from '../../lib/topology/index.ts';
import { ACCOUNT, REGION, secretIdOf, tableNameOf } from '../../local/addresses.ts';

export type Json = ReturnType<typeof JSON.parse>;

export interface Resource {
  stack: string;
  logicalId: string;
  /** What `Ref` gives. */
  ref: string;
  arn: string;
  /** With every reference resolved. */
  properties: Json;
  /** As the template has it. */
  raw: Json;
}

export const arnOf = (service: string, resource: string) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;

const PSEUDO_PARAMETERS = new Map([
  ['AWS::AccountId', ACCOUNT],
  ['AWS::Partition', 'aws'],
  ['AWS::Region', REGION],
  ['AWS::URLSuffix', 'amazonaws.com'],
]);

const LOCAL_NAMES = new Map([
  ...namesIn(TABLES).map((name) => [TABLES[name].logicalId, tableNameOf(name)] as const),
  ...namesIn(SECRETS).map((name) => [SECRETS[name].logicalId, secretIdOf(name)] as const),
]);

/** What CloudFormation would make of an app's templates. Where it would invent a name, the local one is used. */
export class Deployment {
  readonly assembly: ReturnType<App['synth']>;
  readonly #sqsUrl: string;

  constructor(app: App, sqsUrl = `https://sqs.${REGION}.amazonaws.com`) {
    this.assembly = app.synth();
    this.#sqsUrl = sqsUrl;
    // Throws at a cycle of dependencies, which synthesis lets through and CloudFormation refuses.
    for (const { template } of this.assembly.stacks) Template.fromJSON(template);
  }

  /** `type` is without `AWS::`. */
  all(type: string): Resource[] {
    return this.assembly.stacks.flatMap(({ stackName: stack, template }) =>
      Object.entries<Json>(template.Resources)
        .filter(([, raw]) => raw.Type.replace(/^AWS::/, '') === type)
        .map(([logicalId, raw]) => ({
          stack,
          logicalId,
          raw,
          ...this.#identityOf(stack, logicalId),
          properties: this.#resolve(stack, raw.Properties),
        })),
    );
  }

  propertiesOf(type: string): Json[] {
    return this.all(type).map(({ properties }) => properties);
  }

  one(type: string, ref: string): Resource {
    const found = this.all(type).find((resource) => resource.ref === ref);
    if (!found) throw new Error(`There is no ${type} called ${ref}`);
    return found;
  }

  outputsOf(stack: string): Record<string, string> {
    const outputs = Object.entries<Json>(this.#templateOf(stack).Outputs);
    return Object.fromEntries(outputs.map(([name, { Value }]) => [name, this.#resolve(stack, Value)]));
  }

  /** Every statement that applies to the function's role. */
  statementsOf(functionName: string): Json[] {
    const { Role } = this.one('Lambda::Function', functionName).properties;
    const role = this.all('IAM::Role').find(({ arn }) => arn === Role)!;
    if (role.properties.ManagedPolicyArns) throw new Error(`${functionName} has a managed policy`);
    const attached = this.propertiesOf('IAM::Policy').filter(({ Roles }) => Roles.includes(role.ref));
    return [...(role.properties.Policies ?? []), ...attached].flatMap((policy) => policy.PolicyDocument.Statement);
  }

  #templateOf(stack: string): Json {
    return this.assembly.getStackByName(stack).template;
  }

  #resolve(stack: string, value: Json): Json {
    if (Array.isArray(value)) return value.map((item) => this.#resolve(stack, item));
    if (typeof value !== 'object' || value === null) return value;

    const resolved = Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.#resolve(stack, item)]));
    const { Ref, 'Fn::GetAtt': attribute, 'Fn::Join': join, 'Fn::GetStackOutput': output } = resolved;
    if (Ref) return PSEUDO_PARAMETERS.get(Ref) ?? this.#identityOf(stack, Ref).ref;
    if (attribute) return this.#attributeOf(stack, attribute[0], attribute[1]);
    if (join) return join[1].join(join[0]);
    if (output)
      return this.#resolve(output.StackName, this.#templateOf(output.StackName).Outputs[output.OutputName].Value);
    return resolved;
  }

  #attributeOf(stack: string, logicalId: string, attribute: string) {
    const { ref, arn } = this.#identityOf(stack, logicalId);
    if (attribute === 'Arn') return arn;
    if (attribute === 'QueueName') return ref.split('/').at(-1);
    return attribute === 'StreamArn' ? `${arn}/stream/1` : `${ref}.${attribute}`;
  }

  #identityOf(stack: string, logicalId: string): Pick<Resource, 'ref' | 'arn'> {
    const { Type, Properties = {} } = this.#templateOf(stack).Resources[logicalId];
    const { FunctionName, LogGroupName, Name, QueueName, StageName } = Properties;
    switch (Type) {
      case 'AWS::DynamoDB::Table':
        return { ref: LOCAL_NAMES.get(logicalId)!, arn: arnOf('dynamodb', `table/${LOCAL_NAMES.get(logicalId)}`) };
      case 'AWS::SecretsManager::Secret': {
        const arn = arnOf('secretsmanager', `secret:${LOCAL_NAMES.get(logicalId)}`);
        return { ref: arn, arn };
      }
      case 'AWS::SQS::Queue':
        return { ref: `${this.#sqsUrl}/${ACCOUNT}/${QueueName}`, arn: arnOf('sqs', QueueName) };
      case 'AWS::Events::EventBus':
        return { ref: Name, arn: arnOf('events', `event-bus/${Name}`) };
      case 'AWS::SES::ConfigurationSet':
        return { ref: Name, arn: arnOf('ses', `configuration-set/${Name}`) };
      case 'AWS::Lambda::Function':
        return { ref: FunctionName ?? logicalId, arn: arnOf('lambda', `function:${FunctionName ?? logicalId}`) };
      case 'AWS::Logs::LogGroup':
        return { ref: LogGroupName, arn: arnOf('logs', `log-group:${LogGroupName}:*`) };
      default:
        return { ref: StageName ?? logicalId.toLowerCase(), arn: `arn:${logicalId}` };
    }
  }
}
