import { beforeAll, describe, expect, it, onTestFailed } from 'vitest';
import { FUNCTIONS } from '../../lib/topology/index.ts';
import { fakeBroker } from '../kafka/fake-broker.ts';
import { putCluster } from '../kafka/support.ts';
import { CERTIFICATES } from '../support/certificates.ts';
import { deploy, type DeployedWeir } from './deployed-weir.ts';
import { isAllowed } from './iam.ts';

const RECIPIENT = 'dana@example.org';

const payment = (...fields: object[]) => ({
  schema: JSON.stringify({ type: 'record', name: 'Payment', fields: [{ name: 'id', type: 'string' }, ...fields] }),
});

let deployed: DeployedWeir;
beforeAll(async () => {
  deployed = await deploy({ 'weir:senderAddress': 'weir@example.com' });
  return deployed.destroy;
}, 300_000);

const refusals = () => deployed.verdicts.filter(({ allowed }) => !allowed);
const showLogsOnFailure = () => onTestFailed(() => console.log(refusals(), deployed.output.join('\n')));

/** The path of a link in a mail, which must start with the URL that the stack gives as its output. */
function linkIn(text: string, path: string) {
  const { Url } = deployed.deployment.outputsOf('weir-compute');
  const link = text.split(/\s+/).find((word) => word.startsWith(`${Url}${path}?`));
  expect(link, `a link to ${path}`).toBeDefined();
  return link!.slice(Url!.length);
}

// One deployment serves them all, so these run in order.
describe('the synthesized assembly', () => {
  it.each(Object.keys(FUNCTIONS))('loads %s under Node 24', async (name) => {
    const { loaded } = deployed.functions.get(`weir-${name}`)!;
    expect(await loaded).toEqual({ node: expect.stringMatching(/^v24\./), handler: 'function' });
  });

  it('mails a digest that names a new field, with links that work', async () => {
    showLogsOnFailure();
    const { weir } = deployed;
    await weir.settle();
    expect((await weir.anonymous.get('/subjects')).status).toBe(401);
    const team = await weir.withKey({ role: 'writer' });
    expect((await team.post('/subjects/payments-value/versions', payment())).body).toMatchObject({ id: 1 });

    const alert = await team.post('/alert/create', { filter: 'Payment', recipient: RECIPIENT, frequency: 'weekly' });
    const [confirmation] = await weir.mail();
    expect((await weir.anonymous.post(linkIn(confirmation!.text, '/auth/confirm'))).status).toBe(200);

    const withRegion = payment({ name: 'region', type: 'string', default: '' });
    expect((await team.post('/subjects/payments-value/versions', withRegion)).body).toMatchObject({ id: 2 });
    await weir.settle();
    await weir.advance('7d');

    const [, digest, ...more] = await weir.mail();
    expect(more).toEqual([]);
    expect(digest).toMatchObject({ text: expect.stringMatching(/added field region/i) });
    expect((await weir.anonymous.get(linkIn(digest!.text, '/alert/view'))).text).toMatch(/added field region/i);
    expect((await weir.anonymous.post(linkIn(digest!.text, '/alert/delete'))).status).toBe(200);
    expect((await team.get('/alert/list')).body.alerts).toEqual([]);
    expect((await weir.anonymous.post(linkIn(digest!.text, '/alert/unsubscribe'))).status).toBe(200);
    expect((await team.get(`/alert/${alert.body.id}/sends`)).body.sends).toMatchObject([{ alert_id: alert.body.id }]);
  });

  it.each([
    ['PROTOBUF', 'syntax = "proto3"; message Payment { string id = 1; }'],
    ['JSON', '{"type": "object"}'],
  ])('loads the format %s on first use', async (schemaType, schema) => {
    const answer = await deployed.weir.post(`/subjects/${schemaType}/versions`, { schemaType, schema });
    expect(answer.status, answer.text).toBe(200);
  });

  it('stops mail to an address that bounces', async () => {
    showLogsOnFailure();
    const { weir } = deployed;
    const recipient = 'bounce@simulator.amazonses.com';
    await weir.post('/alert/create', { filter: '', recipient, frequency: 'weekly' });
    await weir.settle();
    expect((await weir.get('/weir/v1/suppressions')).body).toMatchObject([{ address: recipient }]);
  });

  it('answers from its other APIs', async () => {
    showLogsOnFailure();
    const { weir } = deployed;
    expect((await weir.get('/weir/v1/health')).body).toMatchObject({ status: 'ok' });
    expect((await weir.get('/weir/v1/settings')).text).toContain('weir@example.com');
    expect((await weir.get('/weir/v1/changes')).text).toContain('payments-value');
  });

  it('reaches a Kafka cluster through the worker, as its role, and collects from it', async () => {
    showLogsOnFailure();
    const { weir } = deployed;
    const broker = await fakeBroker({}, CERTIFICATES.server);
    await weir.put('/weir/v1/settings/outbound.allow.loopback', { value: 'true' });
    await putCluster(weir, 'msk', {
      bootstrapServers: broker.address,
      tls: { ca: CERTIFICATES.ca },
      sasl: { mechanism: 'AWS_MSK_IAM' },
      cloudWatch: { clusterName: 'msk' },
    });
    await weir.advance('1m');

    // The stand-in for CloudWatch has no points.
    const problems = [{ cause: 'cloudwatch', message: expect.stringContaining('no recent points') }];
    expect((await weir.get('/weir/v1/clusters/msk')).body.status).toMatchObject({ reachable: true, problems });
    expect((await weir.post('/weir/v1/clusters/msk/test')).body).toMatchObject({ brokers: [{ id: 1 }], problems });
    expect((await weir.delete('/weir/v1/clusters/msk')).status).toBe(204);
  });

  it("made calls to every service, each allowed by its caller's policy, and logged no error", () => {
    expect(refusals()).toEqual([]);
    expect(new Set(deployed.verdicts.map(({ action }) => action.split(':')[0]))).toEqual(
      new Set(['cloudwatch', 'dynamodb', 'events', 'lambda', 'secretsmanager', 'ses', 'sqs']),
    );
    expect(deployed.output.filter((line) => !line.startsWith('{') || JSON.parse(line).level === 'ERROR')).toEqual([]);
  });

  it('would have been refused each call without the statement that allowed it', () => {
    for (const verdict of deployed.verdicts) {
      const statements = deployed.policies.get(verdict.caller)!;
      const allowing = statements.find((statement) => isAllowed([statement], verdict));
      const others = statements.filter((statement) => statement !== allowing);
      expect(isAllowed(others, verdict), JSON.stringify(verdict)).toBe(false);
    }
  });

  it('sends no mail once its statement is removed, and logs what the alarm counts', async () => {
    const { weir, policies, deployment, output } = deployed;
    const sender = 'weir-outbox-sender';
    policies.set(
      sender,
      policies.get(sender)!.filter(({ Action }) => Action !== 'ses:SendRawEmail'),
    );
    const { FilterPattern, LogGroupName } = deployment
      .propertiesOf('Logs::MetricFilter')
      .find(({ MetricTransformations }) => MetricTransformations[0].MetricName.endsWith('/UnsentMessages'));
    const terms = [...FilterPattern.matchAll(/\$\.(\w+) = "([^"]+)"/g)];
    const counted = () =>
      output
        .map((line) => JSON.parse(line))
        .filter((entry) => `/aws/lambda/${entry.function}` === LogGroupName)
        .filter((entry) => terms.some(([, field, value]) => entry[field] === value));
    const before = await weir.mail();
    expect(counted()).toEqual([]);

    await weir.post('/alert/create', { filter: '', recipient: 'sam@example.org', frequency: 'weekly' });

    expect(await weir.mail()).toEqual(before);
    expect(refusals()).toContainEqual(expect.objectContaining({ caller: sender, action: 'ses:SendRawEmail' }));
    await expect.poll(counted).toHaveLength(1);
  });
});
