import { readFileSync } from 'node:fs';
import { App, Stack, Validations } from 'aws-cdk-lib';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { AwsSolutionsChecks } from 'cdk-nag';
import { Construct } from 'constructs';
import { describe, expect, it, vi } from 'vitest';
import { measureIdleMinute } from '../../bench/cost/metered-weir.ts';
import { dollarsFor } from '../../bench/cost/prices.ts';
import { standingUsageOf } from '../../bench/cost/standing.ts';
import { MINUTES_PER_MONTH, times, total } from '../../bench/cost/usage.ts';
import { Weir } from '../../lib/index.ts';
import { MAX_NAME_PREFIX_LENGTH, MAX_STATIC_SETTINGS_BYTES } from '../../lib/options.ts';
import { FUNCTIONS, httpBindingFor } from '../../lib/topology/index.ts';
import { Deployment, type Json } from './deployment.ts';
import { PATHS_TO_TRY, routerOf } from './gateway-model.ts';
import { PINNED_DATA, pinnedDataOf } from './pinned-data.ts';
import { appProps } from './synthesize.ts';

vi.mock('../../lib/bundles.ts', async () => (await import('./synthesize.ts')).withoutBundles());

const PREFIX = 'acme-'.padEnd(MAX_NAME_PREFIX_LENGTH, 'x');
const ENV = { account: '111122223333', region: 'eu-west-1' };
const SENDERS = Object.keys(FUNCTIONS).filter((name) => FUNCTIONS[name]!.grants.sendsMail);

// Someone else's app, with none of the CDK's feature flags, its own stack, and Weir deep inside that.
const app = new App({ ...appProps(), context: {} });
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
const platform = new Stack(app, 'Platform', { env: ENV });
const topic = new Topic(platform, 'Pager', { enforceSSL: true });
new Weir(new Construct(platform, 'Kafka'), 'Registry', {
  namePrefix: PREFIX,
  senderAddress: 'weir@example.com',
  domainName: 'mail.example.com',
  hostedZoneId: 'Z0123456789ABC',
  privateApiEndpointIds: ['vpce-01', 'vpce-02'],
  alarmTopicArn: topic.topicArn,
  settings: { 'digest.leads.shown': 5 },
  createApiLoggingRole: true,
});
const weir = new Deployment(app);
const outputs = weir.outputsOf(`${PREFIX}-compute`);
const apiCalled = (name: string) => weir.all('ApiGateway::RestApi').find(({ properties }) => properties.Name === name)!;

describe("the construct in someone else's app", () => {
  it('has the same data under the same logical IDs, in the environment of its stack', () => {
    expect(pinnedDataOf(weir, `${PREFIX}-data`)).toEqual(PINNED_DATA);
    for (const { environment } of weir.assembly.stacks) expect(environment).toMatchObject(ENV);
  });

  it('starts every name that it gives with the prefix', () => {
    const { Resources } = weir.assembly.getStackByName(`${PREFIX}-compute`).template;
    // These name something within a resource of the deployment, or the user's own domain.
    const local = /^(PolicyName|StageName|DomainName)$/;
    const names = Object.values<Json>(Resources).flatMap(({ Type, Properties = {} }) =>
      Object.entries(Properties)
        .filter(([key, value]) => key.endsWith('Name') && typeof value === 'string' && !local.test(key))
        .filter(([key]) => key !== 'MetricName' && Type !== 'AWS::Route53::RecordSet')
        .map(([, value]) => String(value)),
    );
    expect(names.length).toBeGreaterThan(Object.keys(FUNCTIONS).length);
    expect(names.filter((name) => !name.replace(/^\/aws\/\w+\//, '').startsWith(PREFIX))).toEqual([]);
    expect(JSON.stringify(weir.assembly.stacks.map(({ template }) => template))).not.toContain('"Export"');
  });

  it("keeps each function's name within 64 characters, and its environment within 4 KB", () => {
    for (const name of Object.keys(FUNCTIONS)) {
      const { FunctionName, Environment = { Variables: {} } } = weir.one(
        'Lambda::Function',
        `${PREFIX}-${name}`,
      ).properties;
      // CloudFormation's name for a table or secret adds the stack's name, the logical ID and a suffix.
      const generated =
        Object.keys(Environment.Variables).length * `${PREFIX}-data-SchemaVersionsTable-0123456789ABC`.length;
      expect(FunctionName.length).toBeLessThanOrEqual(64);
      expect(JSON.stringify(Environment.Variables).length + generated + MAX_STATIC_SETTINGS_BYTES).toBeLessThan(4096);
    }
  });

  it('gives the functions the static settings', () => {
    const { WEIR_SETTINGS } = weir.one('Lambda::Function', `${PREFIX}-settings`).properties.Environment.Variables;
    expect(JSON.parse(WEIR_SETTINGS)).toEqual({
      'digest.leads.shown': '5',
      'mail.link.base': 'https://mail.example.com',
      'mail.sender': 'weir@example.com',
    });
  });

  it.each(SENDERS)("lets %s send only from the sender's domain", (name) => {
    expect(weir.statementsOf(`${PREFIX}-${name}`).filter(({ Action }) => String(Action).includes('ses:'))).toEqual([
      {
        Effect: 'Allow',
        Action: 'ses:SendRawEmail',
        Resource: expect.arrayContaining([
          'arn:aws:ses:eu-west-1:111122223333:identity/*',
          `arn:aws:ses:eu-west-1:111122223333:configuration-set/${PREFIX}`,
        ]),
        Condition: { StringLike: { 'ses:FromAddress': '*@example.com' } },
      },
    ]);
  });
});

describe('a private API', () => {
  it('is reached only through the given endpoints', () => {
    const { ref, properties } = apiCalled(PREFIX);
    expect(properties.EndpointConfiguration).toEqual({ Types: ['PRIVATE'], VpcEndpointIds: ['vpce-01', 'vpce-02'] });
    expect(properties.Policy.Statement).toContainEqual(
      expect.objectContaining({
        Effect: 'Deny',
        Condition: { StringNotEquals: { 'aws:SourceVpce': ['vpce-01', 'vpce-02'] } },
      }),
    );
    expect(outputs.Url).toBe(`https://${ref}-vpce-01.execute-api.eu-west-1.amazonaws.com/v1`);
  });

  it('has a public API beside it that serves the links in mail and nothing else', () => {
    const route = routerOf(weir, `${PREFIX}_mail`);
    for (const path of PATHS_TO_TRY) {
      const { reachedFromMail, functionName } = httpBindingFor(path)!;
      expect(route(path), path).toBe(reachedFromMail && `${PREFIX}-${functionName}`);
    }
    expect(['/alert/unsubscribe', '/alert/list', '/subjects'].map(route)).toEqual([
      `${PREFIX}-mail-links`,
      undefined,
      undefined,
    ]);
  });

  it('leaves the custom domain, with its certificate and record, to the public API', () => {
    const [domain] = weir.all('ApiGateway::DomainName');
    const [certificate] = weir.all('CertificateManager::Certificate');
    expect(domain!.properties).toMatchObject({
      DomainName: 'mail.example.com',
      RegionalCertificateArn: certificate!.ref,
    });
    expect(weir.propertiesOf('ApiGateway::BasePathMapping')).toEqual([
      { DomainName: domain!.ref, RestApiId: apiCalled(`${PREFIX}_mail`).ref, Stage: 'v1' },
    ]);
    expect(weir.propertiesOf('Route53::RecordSet')).toMatchObject([
      { Name: 'mail.example.com', Type: 'A', AliasTarget: { DNSName: `${domain!.ref}.RegionalDomainName` } },
    ]);
    expect(outputs.MailLinkUrl).toBe('https://mail.example.com');
  });

  it('logs requests once the logging role is in place', () => {
    const [account] = weir.all('ApiGateway::Account');
    const stages = weir.all('ApiGateway::Stage');
    expect(stages).toHaveLength(2);
    for (const { raw, properties } of stages) {
      expect(raw.DependsOn).toContain(account!.logicalId);
      expect(JSON.parse(properties.AccessLogSetting.Format)).toHaveProperty('requestId');
    }
  });
});

describe('alarms', () => {
  const alarms = weir.propertiesOf('CloudWatch::Alarm');

  it('tell the topic when they start and end', () => {
    const arn = weir.all('SNS::Topic')[0]!.ref;
    for (const alarm of alarms) expect(alarm).toMatchObject({ AlarmActions: [arn], OKActions: [arn] });
  });

  it('watch both APIs, every queue, and every function that no caller waits for', () => {
    const watched = alarms.flatMap(({ Dimensions = [] }) => Dimensions.map(({ Value }) => Value));
    const workers = Object.entries(FUNCTIONS).filter(([, { triggers }]) =>
      triggers.some(({ kind }) => !['http', 'deployment'].includes(kind)),
    );
    expect(watched).toEqual(
      expect.arrayContaining([
        PREFIX,
        `${PREFIX}_mail`,
        ...weir.propertiesOf('SQS::Queue').map(({ QueueName }) => QueueName),
      ]),
    );
    const { MetricName } = alarms.find(({ AlarmName }) => AlarmName === `${PREFIX}/function-errors`);
    const filters = weir
      .propertiesOf('Logs::MetricFilter')
      .filter(({ MetricTransformations }) => MetricTransformations[0].MetricName === MetricName);
    expect(filters.map(({ LogGroupName }) => LogGroupName)).toEqual(
      workers.map(([name]) => `/aws/lambda/${PREFIX}-${name}`),
    );
    expect(filters[0].FilterPattern).toContain('?"invocation failed"');
  });

  it('each point at their entry in the runbook, which has no other', () => {
    const section = readFileSync('docs/runbook.md', 'utf8')
      .split(/^## /m)
      .find((text) => text.startsWith('Alarms'))!;
    const entries = [...section.matchAll(/^### (.+)$/gm)].map(([, heading]) => heading);
    const kinds = alarms.map(({ AlarmName }) => AlarmName.split('/')[1]);
    expect(new Set(entries)).toEqual(new Set(kinds));
    alarms.forEach(({ AlarmDescription }, i) => expect(AlarmDescription).toContain(`docs/runbook.md#${kinds[i]} `));
  });
});

it('costs under $5 a month while idle, alarms included', async () => {
  const standing = standingUsageOf(weir.assembly.stacks);
  const ticking = times(MINUTES_PER_MONTH, await measureIdleMinute());
  const ticks = weir.propertiesOf('Events::Rule').filter((rule) => rule.ScheduleExpression === 'rate(1 minute)');

  expect(ticking).toMatchObject({ invocations: expect.closeTo(ticks.length * MINUTES_PER_MONTH), writeUnits: 0 });
  expect(standing).toMatchObject({ alarmMetrics: weir.all('CloudWatch::Alarm').length, secrets: 3 });
  expect(dollarsFor(total(standing, ticking))).toBeLessThan(5);
});
