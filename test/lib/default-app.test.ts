import { App, CfnResource, Stack } from 'aws-cdk-lib';
import { CfnQueue } from 'aws-cdk-lib/aws-sqs';
import { describe, expect, it, vi } from 'vitest';
import { MAX_WAKE_UP_CHAIN } from '../../functions/monitors/limits.ts';
import { createApp } from '../../lib/app.ts';
import { Weir } from '../../lib/index.ts';
import { bindingsOf, FUNCTIONS, httpBindingFor, namesIn, QUEUES, SCHEDULES } from '../../lib/topology/index.ts';
import { tableNameOf } from '../../local/addresses.ts';
import { topologyTables } from '../../local/data/tables.ts';
import { arnOf, Deployment, type Json } from './deployment.ts';
import { PATHS_TO_TRY, routerOf } from './gateway-model.ts';
import { pinnedDataOf, PINNED_DATA } from './pinned-data.ts';
import { appProps } from './synthesize.ts';

vi.mock('../../lib/bundles.ts', async () => (await import('./synthesize.ts')).withoutBundles());

const weir = new Deployment(createApp(appProps()));
const functionArn = (name: string) => arnOf('lambda', `function:weir-${name}`);
const rulesFor = (name: string) =>
  weir.propertiesOf('Events::Rule').filter((rule) => rule.Targets[0].Arn === functionArn(name));
const mappingFor = (name: string, source: string) =>
  weir
    .propertiesOf('Lambda::EventSourceMapping')
    .find(({ FunctionName, EventSourceArn }) => FunctionName === `weir-${name}` && EventSourceArn === source);

describe('the app with no props', () => {
  it('has two stacks, needs no lookup, and leaves room under the limit of 500 resources', () => {
    const [data, compute] = weir.assembly.stacks;
    expect(weir.assembly.stacks.map(({ stackName }) => stackName)).toEqual(['weir-data', 'weir-compute']);
    expect(compute!.dependencies).toContain(data);
    expect(weir.assembly.manifest.missing).toBeUndefined();
    expect(Object.keys(compute!.template.Resources).length).toBeLessThan(450);
  });

  it('tells the user the URL and how to get the first key', () => {
    expect(weir.outputsOf('weir-compute')).toEqual({
      Url: expect.stringMatching(/^https:\/\/\w+\.execute-api\.us-east-1\.amazonaws\.com\/v1$/),
      FirstKeyCommand: expect.stringContaining(`--secret-id ${arnOf('secretsmanager', 'secret:weir/admin_key')} `),
      EventBusName: 'weir',
    });
  });

  it("leaves the Region's API Gateway logging role alone", () => {
    expect(weir.all('ApiGateway::Account')).toEqual([]);
  });

  it('fails on a finding of cdk-nag, and on one of the template validator', () => {
    const app = createApp(appProps());
    app.node.tryRemoveChild('Weir');
    const stack = new Stack(app, 'Faulty');
    new CfnQueue(stack, 'NoDeadLetters');
    new CfnResource(stack, 'Misspelt', { type: 'AWS::SNS::Topic', properties: { TopicNmae: 'a' } });
    expect(() => app.synth()).toThrow(/^(?=.*AwsSolutions-SQS3)(?=.*(ERROR|FATAL)[^\n]*TopicNmae)/s);
  });

  it('can move to an app with other feature flags, replacing nothing but permissions', () => {
    const app = new App({ ...appProps(), context: {} });
    new Weir(app, 'Moved');
    const idsIn = ({ assembly }: Deployment) =>
      assembly.stacks.flatMap(({ template }) =>
        Object.keys(template.Resources).filter((id) => template.Resources[id].Type !== 'AWS::Lambda::Permission'),
      );
    expect(idsIn(new Deployment(app))).toEqual(idsIn(weir));
  });

  it('refuses a context key that lacks its prefix', () => {
    expect(() => createApp(appProps({ namePrefix: 'staging' }))).toThrow('must be written weir:namePrefix');
  });
});

describe('data', () => {
  it('keeps the logical IDs and secret recipes of every earlier release', () => {
    expect(pinnedDataOf(weir, 'weir-data')).toEqual(PINNED_DATA);
  });

  it('defines each table as the local runtime does, and protects it', () => {
    const byName = (a: Json, b: Json) => a.AttributeName.localeCompare(b.AttributeName);
    for (const { definition, ttlAttribute } of topologyTables()) {
      const { TableName, AttributeDefinitions, ...rest } = definition;
      const { properties } = weir.one('DynamoDB::Table', TableName!);
      expect(properties).toMatchObject({
        ...rest,
        DeletionProtectionEnabled: true,
        PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      });
      expect(properties.AttributeDefinitions.toSorted(byName)).toEqual(AttributeDefinitions!.toSorted(byName));
      expect(properties.TimeToLiveSpecification?.AttributeName).toBe(ttlAttribute);
    }
  });

  it('has a stream of keys only where a function reads one', () => {
    const streamed = weir.all('DynamoDB::Table').filter(({ properties }) => properties.StreamSpecification);
    expect(
      new Map(streamed.map(({ ref, properties }) => [ref, properties.StreamSpecification.StreamViewType])),
    ).toEqual(new Map(bindingsOf('stream').map(({ table }) => [tableNameOf(table), 'KEYS_ONLY'])));
  });
});

describe('functions', () => {
  const permissionsOf = (name: string) =>
    weir
      .statementsOf(`weir-${name}`)
      .flatMap(({ Action, Resource }) => [Action].flat().flatMap((a) => [Resource].flat().map((r) => `${a} ${r}`)))
      .map((permission) => permission.replace(/arn:([^:]*:){4}/, ''))
      .sort();

  it.each(Object.entries(FUNCTIONS))('%s runs on Node 24 with a role of its own', (name, spec) => {
    const { properties } = weir.one('Lambda::Function', `weir-${name}`);
    expect(properties).toMatchObject({
      Runtime: 'nodejs24.x',
      Architectures: ['arm64'],
      MemorySize: spec.memoryMb,
      Timeout: spec.timeoutSeconds,
      LoggingConfig: { LogGroup: `/aws/lambda/weir-${name}` },
    });
    expect(properties.ReservedConcurrentExecutions).toBeUndefined();
    expect(weir.propertiesOf('Lambda::Function').filter(({ Role }) => Role === properties.Role)).toHaveLength(1);
  });

  it('allows a function its grants and its own log, and no more', () => {
    expect(permissionsOf('first-key')).toEqual([
      'dynamodb:GetItem table/weir-keys',
      'dynamodb:PutItem table/weir-keys',
      'logs:CreateLogStream log-group:/aws/lambda/weir-first-key:*',
      'logs:PutLogEvents log-group:/aws/lambda/weir-first-key:*',
      'secretsmanager:GetSecretValue secret:weir/admin_key',
    ]);
  });

  it.each(Object.entries(FUNCTIONS))('allows %s on tables exactly what the topology grants', (name, { grants }) => {
    const granted = Object.entries(grants.tables ?? {}).flatMap(([table, actions]) =>
      actions.map((action) => `dynamodb:${action} table/weir-${table}`),
    );
    expect(permissionsOf(name).filter((permission) => / table\/[^/]+$/.test(permission))).toEqual(granted.sort());
  });

  it('has wildcards only where IAM leaves no choice', () => {
    const wild = Object.keys(FUNCTIONS)
      .flatMap(permissionsOf)
      .filter((permission) => permission.includes('*') && !permission.startsWith('logs:'));
    expect(new Set(wild)).toEqual(
      new Set(['cloudwatch:GetMetricData *', 'dynamodb:ListStreams *', 'ses:SendRawEmail identity/*']),
    );
  });

  it("supplies the API's URL as the base of links, and no sender", () => {
    const { WEIR_SETTINGS } = weir.one('Lambda::Function', 'weir-settings').properties.Environment.Variables;
    expect(JSON.parse(WEIR_SETTINGS)).toEqual({ 'mail.link.base': weir.outputsOf('weir-compute').Url });
  });
});

describe('triggers', () => {
  it.each(bindingsOf('schedule'))('runs $functionName on the schedule $schedule', ({ functionName, schedule }) => {
    const { every, unit } = SCHEDULES[schedule];
    const rule = rulesFor(functionName).find(({ Targets }) => Targets[0].Input === JSON.stringify({ schedule }));
    expect(rule.ScheduleExpression).toBe(`rate(${every} ${unit}${every === 1 ? '' : 's'})`);
  });

  it.each(bindingsOf('queue'))('feeds $functionName from $queue, with dead letters', (binding) => {
    const { functionName, queue, batchSize, maxConcurrency, spec } = binding;
    expect(mappingFor(functionName, arnOf('sqs', `weir-${queue}`))).toMatchObject({
      BatchSize: batchSize,
      ScalingConfig: { MaximumConcurrency: maxConcurrency },
      FunctionResponseTypes: ['ReportBatchItemFailures'],
    });
    expect(weir.propertiesOf('SQS::Queue').find(({ QueueName }) => QueueName === `weir-${queue}`)).toMatchObject({
      VisibilityTimeout: 6 * spec.timeoutSeconds,
      RedrivePolicy: {
        deadLetterTargetArn: arnOf('sqs', `weir-${queue}-dead-letters`),
        maxReceiveCount: QUEUES[queue].maxReceives,
      },
    });
  });

  it('lets only the alert engine feed its own queue, in chains too short for Lambda to stop', () => {
    const feedsItself = bindingsOf('queue').filter(({ queue, spec }) => spec.grants.sendsTo?.includes(queue));
    expect(feedsItself.map(({ functionName }) => functionName)).toEqual(['alert-engine']);
    expect(MAX_WAKE_UP_CHAIN).toBeLessThan(15);
    expect(bindingsOf('queue')).toHaveLength(namesIn(QUEUES).length);
  });

  it.each(bindingsOf('stream'))('wakes $functionName from $table', ({ functionName, table, partitionPrefix }) => {
    const mapping = mappingFor(functionName, arnOf('dynamodb', `table/weir-${table}/stream/1`));
    expect(mapping.MaximumRetryAttempts).toBe(2);
    expect(JSON.parse(mapping.FilterCriteria.Filters[0].Pattern)).toEqual({
      dynamodb: { Keys: { pk: { S: [{ prefix: partitionPrefix }] } } },
    });
  });

  it.each(bindingsOf('event'))('gives $functionName the events from $source', ({ functionName, source }) => {
    expect(rulesFor(functionName)).toContainEqual(
      expect.objectContaining({ EventBusName: 'weir', EventPattern: { source: [source] } }),
    );
  });

  it.each(bindingsOf('mail-feedback'))("gives $functionName only Weir's bounces and complaints", ({ functionName }) => {
    expect(weir.propertiesOf('SES::ConfigurationSetEventDestination')).toMatchObject([
      {
        ConfigurationSetName: 'weir',
        EventDestination: {
          MatchingEventTypes: ['bounce', 'complaint'],
          EventBridgeDestination: { EventBusArn: arnOf('events', 'event-bus/default') },
        },
      },
    ]);
    const rule = rulesFor(functionName).find(({ EventPattern }) => EventPattern?.source[0] === 'aws.ses');
    expect(rule.EventBusName).toBeUndefined();
    expect(rule.EventPattern.detail).toEqual({ mail: { tags: { 'ses:configuration-set': ['weir'] } } });

    const deadLetters = arnOf('sqs', 'weir-events-dead-letters');
    expect(rule.Targets[0].DeadLetterConfig.Arn).toBe(deadLetters);
    expect(weir.one('Lambda::Function', `weir-${functionName}`).properties.DeadLetterConfig.TargetArn).toBe(
      deadLetters,
    );
  });

  it('runs the deployment functions during the deployment, and waits for them', () => {
    const invoked = weir.propertiesOf('Custom::Trigger').map(({ HandlerArn, InvocationType }) => ({
      name: weir.one('Lambda::Version', HandlerArn).properties.FunctionName,
      InvocationType,
    }));
    expect(invoked).toEqual(
      bindingsOf('deployment').map(({ functionName }) => ({
        name: `weir-${functionName}`,
        InvocationType: 'RequestResponse',
      })),
    );
  });

  it("changes no function that serves Weir until the tables' format has passed its check", () => {
    const check = weir.all('Custom::Trigger').find(({ logicalId }) => logicalId.startsWith('FormatCheck'))!;
    const waits = (name: string) =>
      weir.one('Lambda::Function', `weir-${name}`).raw.DependsOn.includes(check.logicalId);
    expect(Object.keys(FUNCTIONS).filter((name) => !waits(name))).toEqual(['first-key', 'format-check']);
  });
});

describe('the API', () => {
  it('is Regional, and passes bodies as text', () => {
    const [api] = weir.propertiesOf('ApiGateway::RestApi');
    expect(api.EndpointConfiguration.Types).toEqual(['REGIONAL']);
    expect(api.BinaryMediaTypes).toBeUndefined();
  });

  it('sends each path to the function that the local gateway does', () => {
    const route = routerOf(weir, 'weir');
    for (const path of PATHS_TO_TRY) expect(route(path), path).toBe(`weir-${httpBindingFor(path)?.functionName}`);
    expect(['/', '/weir/v1', '/weir/v1/other', '/weir/v1/keys', '/weir/v1/keys/a%2Fb'].map(route)).toEqual([
      'weir-registry',
      'weir-registry',
      'weir-registry',
      'weir-keys',
      'weir-keys',
    ]);
  });

  it('is allowed to invoke each function by one permission', () => {
    const permitted = weir
      .propertiesOf('Lambda::Permission')
      .filter(({ Principal }) => Principal.startsWith('apigateway'));
    const served = new Set(bindingsOf('http').map(({ functionName }) => functionArn(functionName)));
    expect(permitted.map(({ FunctionName }) => FunctionName).sort()).toEqual([...served].sort());
  });

  it('words its own errors as Weir does', () => {
    const bodies = new Map(
      weir.propertiesOf('ApiGateway::GatewayResponse').map(({ ResponseType, ResponseTemplates }) => {
        const body = ResponseTemplates['application/json'].replace('$context.error.messageString', '"Why"');
        return [ResponseType, JSON.parse(body)];
      }),
    );
    const codes = { DEFAULT_4XX: 400, THROTTLED: 429, DEFAULT_5XX: 500, INTEGRATION_TIMEOUT: 504 };
    for (const [type, code] of Object.entries(codes))
      expect(bodies.get(type)).toEqual({ error_code: code, message: 'Why' });
  });
});
