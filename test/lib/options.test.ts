import { Lazy } from 'aws-cdk-lib';
import { RootConstruct } from 'constructs';
import { describe, expect, it } from 'vitest';
import { MAX_NAME_PREFIX_LENGTH, resolveOptions } from '../../lib/options.ts';
import type { WeirProps } from '../../lib/props.ts';

const TOPIC = 'arn:aws:sns:eu-west-1:111122223333:alarms';
const CERTIFICATE = 'arn:aws:acm:eu-west-1:111122223333:certificate/1234-abcd';
const TOKEN = Lazy.string({ produce: () => 'later' });

function resolve(props: object, context: Record<string, unknown> = {}) {
  const scope = new RootConstruct();
  for (const [key, value] of Object.entries(context)) scope.node.setContext(key, value);
  return resolveOptions(scope, props);
}

describe('props and context', () => {
  it('needs none', () => {
    expect(resolve({})).toEqual({ namePrefix: 'weir', settings: {}, accessLogs: false, createApiLoggingRole: false });
  });

  it('takes every prop from context, as JSON or as the text of a -c flag', () => {
    const props: Required<WeirProps> = {
      namePrefix: 'weir-staging',
      senderAddress: 'weir@example.com',
      domainName: 'schemas.example.com',
      certificateArn: CERTIFICATE,
      hostedZoneId: 'Z0123456789ABC',
      privateApiEndpointIds: ['vpce-01', 'vpce-02'],
      alarmTopicArn: TOPIC,
      settings: { 'digest.leads.shown': 5, 'mode.mutability': false },
      accessLogs: false,
      createApiLoggingRole: true,
      env: { region: 'eu-west-1' },
    };
    const asContext = (write: (value: unknown) => unknown) =>
      Object.fromEntries(Object.entries(props).map(([name, value]) => [`weir:${name}`, write(value)]));
    const asJson = asContext((value) => value);
    const asText = asContext((value) => (typeof value === 'string' ? value : JSON.stringify(value)));

    const settings = { 'digest.leads.shown': '5', 'mode.mutability': 'false', 'mail.sender': 'weir@example.com' };
    for (const options of [resolve(props), resolve({}, asJson), resolve({}, asText)]) {
      expect(options).toEqual({ ...props, settings });
    }
  });

  it('reads a list written with commas', () => {
    const options = resolve({}, { 'weir:privateApiEndpointIds': 'vpce-01, vpce-02' });
    expect(options.privateApiEndpointIds).toEqual(['vpce-01', 'vpce-02']);
  });

  it('prefers a prop to the context, unless it is undefined', () => {
    const context = { 'weir:namePrefix': 'from-context' };
    expect(resolve({ namePrefix: 'from-prop' }, context).namePrefix).toBe('from-prop');
    expect(resolve({ namePrefix: undefined }, context).namePrefix).toBe('from-context');
  });

  it('accepts references to resources of the same app', () => {
    const props = {
      domainName: 'a.example',
      alarmTopicArn: TOKEN,
      hostedZoneId: TOKEN,
      privateApiEndpointIds: [TOKEN],
    };
    expect(resolve(props)).toMatchObject(props);
  });

  it.each([
    [{ namePrefix: 'Weir' }, 'namePrefix must be up to 24 lower-case letters'],
    [{ namePrefix: 'weir-' }, 'namePrefix must be'],
    [{ namePrefix: '' }, 'namePrefix must be'],
    [{ namePrefix: 'default' }, 'namePrefix must be'],
    [{ namePrefix: 'w'.repeat(MAX_NAME_PREFIX_LENGTH + 1) }, 'namePrefix must be'],
    [{ namePrefix: TOKEN }, 'namePrefix must be'],
    [{ senderAddress: 'Weir <weir@example.com>' }, 'senderAddress must be an email address'],
    [{ senderAddress: 'a@example.com', settings: { 'mail.sender': 'b@example.com' } }, 'not both'],
    [{ domainName: 'https://example.com', certificateArn: CERTIFICATE }, 'domainName must be a host name'],
    [{ domainName: 'example.com' }, 'domainName needs certificateArn, hostedZoneId or both'],
    [{ certificateArn: CERTIFICATE }, 'need domainName'],
    [{ domainName: 'example.com', certificateArn: TOPIC }, 'certificateArn must be the ARN of an ACM certificate'],
    [{ privateApiEndpointIds: [] }, 'privateApiEndpointIds must be a list of one or more'],
    [{ privateApiEndpointIds: ['vpc-01'] }, 'privateApiEndpointIds must be'],
    [{ alarmTopicArn: 'alarms' }, 'alarmTopicArn must be'],
    [{ accessLogs: 'yes' }, 'accessLogs must be true or false'],
    [{ settings: '{broken' }, 'settings must be an object'],
    [{ settings: { 'digest.leads.shown': 0 } }, 'digest.leads.shown must be a whole number from 1 to 25'],
    [{ settings: { 'webhook.signing.secret': 'x' } }, 'webhook.signing.secret is a secret'],
    [{ settings: { constructor: 1 } }, 'There is no setting constructor'],
    [{ settings: { 'mail.link.base': TOKEN } }, 'mail.link.base must be known at synthesis'],
    [{ settings: { 'alert.trigger.allowlist': '10.0.0.1,'.repeat(222) } }, 'settings must fit in 2000 bytes'],
    [{ sender: 'weir@example.com' }, 'There is no prop sender. There are: namePrefix, senderAddress'],
  ])('refuses bad input %#: %j', (props, message) => {
    expect(() => resolve(props)).toThrow(message);
  });

  it('names every problem at once, a misspelt context key among them', () => {
    expect(() => resolve({ namePrefix: '1' }, { 'weir:domain': 'example.com' })).toThrow(
      /There is no prop domain\..*\n- namePrefix must be/,
    );
  });
});
