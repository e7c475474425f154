import {
  baseUrl,
  boolean,
  credential,
  integer,
  ipAddress,
  listOf,
  mailAddress,
  mailDomain,
  oneOf,
  optional,
  routingKey,
  type SettingType,
} from './setting-types.ts';

export interface Setting<Value = unknown> {
  readonly type: SettingType<Value>;
  readonly default: string;
  readonly description: string;
  /** Kept in the vault, shown as `[hidden]`, read with `secretSetting`, and refused as a prop of the stack. */
  readonly secret?: true;
}

export const CATALOGUE = {
  'alert.owner.mail.domain': {
    type: optional(mailDomain),
    default: '',
    description:
      'Completes an owner that is not an address, for missing-data mail. Without it, that goes to mail.sender.',
  },
  'alert.owner.max.alerts': {
    type: integer(1, 1_000_000),
    default: '1000',
    description: 'How many alerts one owner may have. Operators are not limited.',
  },
  'alert.owner.max.confirmations': {
    type: integer(1, 1_000_000),
    default: '100',
    description: 'How many confirmation mails one owner may cause in a UTC day. Operators are not limited.',
  },
  'alert.trigger.allowlist': {
    type: listOf(ipAddress),
    default: '127.0.0.1',
    description: 'Source addresses that may call POST /alert/trigger without a key.',
  },
  'alert.vanished.after.minutes': {
    type: integer(1, 10_080),
    default: '15',
    description: 'How long a component for which a Kafka trigger is firing may send no data before it has vanished.',
  },
  'chatter.base.url': {
    type: baseUrl,
    default: 'https://login.salesforce.com',
    description: "Where Weir signs in to Salesforce. Without a refresh token, it must be the org's My Domain URL.",
  },
  'chatter.client.id': {
    type: optional(credential),
    default: '',
    description: 'The consumer key of the Salesforce app that posts to Chatter.',
  },
  'chatter.client.secret': {
    type: optional(credential),
    default: '',
    description: 'The consumer secret of that app.',
    secret: true,
  },
  'chatter.refresh.token': {
    type: optional(credential),
    default: '',
    description: 'A refresh token to sign in with. Without one, Weir uses the client credentials flow.',
    secret: true,
  },
  'confluent.controlcenter.alert.cluster.down.autocreate': {
    type: boolean,
    default: 'false',
    description: 'Whether to create a trigger for any cluster going down, with an action for each destination below.',
  },
  'confluent.controlcenter.alert.cluster.down.send.rate': {
    type: integer(1, 1_000_000),
    default: '12',
    description: 'The most messages that each of those actions sends in an hour.',
  },
  'confluent.controlcenter.alert.cluster.down.to.email': {
    type: listOf(mailAddress),
    default: '',
    description: 'Whom to mail when a cluster goes down.',
  },
  'confluent.controlcenter.alert.cluster.down.to.pagerduty.integrationkey': {
    type: optional(routingKey),
    default: '',
    description: 'The PagerDuty service to page when a cluster goes down.',
    secret: true,
  },
  'confluent.controlcenter.alert.cluster.down.to.webhookurl.slack': {
    type: optional(baseUrl),
    default: '',
    description: 'The Slack webhook to post to when a cluster goes down.',
    secret: true,
  },
  'confluent.controlcenter.mail.enabled': {
    type: boolean,
    default: 'true',
    description: 'Whether Kafka actions send mail.',
  },
  'confluent.controlcenter.max.trigger.events.per.alert.config': {
    type: integer(1, 10_000),
    default: '1000',
    description: 'How many events an action holds while its send rate is used up. More are counted and dropped.',
  },
  'confluent.controlcenter.mode.enable': {
    type: oneOf(['all', 'management']),
    default: 'all',
    description: 'management is reduced infrastructure mode, in which only cluster and consumer group triggers work.',
  },
  'confluent.controlcenter.rest.listeners': {
    type: optional(baseUrl),
    default: '',
    description: 'Replaces mail.link.base in the messages of Kafka actions.',
  },
  'digest.leads.shown': {
    type: integer(1, 25),
    default: '3',
    description: 'How many leads a digest mail lists.',
  },
  'exporter.max.exporters': {
    type: integer(0, 100),
    default: '10',
    description: 'How many schema exporters there may be.',
  },
  'mail.link.base': {
    type: optional(baseUrl),
    default: '',
    description: 'The URL at which links in mail reach Weir. The deployment supplies it.',
  },
  'mail.rate': {
    type: integer(0, 10_000),
    default: '14',
    description: "The most mails to send in a second: the account's SES send rate, or less. 0 sets no limit.",
  },
  'mail.sender': {
    type: optional(mailAddress),
    default: '',
    description: 'The From address, verified in SES. Until it is set, mail waits in the outbox.',
  },
  'metrics.retention.days': {
    type: integer(1, 3650),
    default: '90',
    description: 'How long points and annotations are kept, from their time or their arrival, whichever is later.',
  },
  'mode.mutability': {
    type: boolean,
    default: 'true',
    description: "Whether the registry's modes can be changed.",
  },
  'outbound.allow.loopback': {
    type: boolean,
    default: 'false',
    description: 'Whether URLs that users give, such as those of exporters, may lead to loopback addresses.',
  },
  'outbound.allow.private': {
    type: boolean,
    default: 'false',
    description: 'Whether URLs that users give, such as those of exporters, may lead to private addresses.',
  },
  'pagerduty.base.url': {
    type: baseUrl,
    default: 'https://events.pagerduty.com',
    description: "PagerDuty's Events API. In its EU region, https://events.eu.pagerduty.com.",
  },
  'webhook.signing.old.secret': {
    type: optional(credential),
    default: '',
    description: 'Signs webhooks too, while receivers change to a new secret.',
    secret: true,
  },
  'webhook.signing.secret': {
    type: optional(credential),
    default: '',
    description: 'Signs webhooks. Until it is set, they carry no signature.',
    secret: true,
  },
} as const satisfies Record<string, Setting>;

/** The new secret and the old. They are kept out of the catalogue, so that no answer or template can hold them. */
export const ENCODER_SECRET_SETTINGS: readonly string[] = ['password.encoder.secret', 'password.encoder.old.secret'];

export type SettingName = keyof typeof CATALOGUE;
export type SecretSettingName = {
  [Name in SettingName]: (typeof CATALOGUE)[Name] extends { secret: true } ? Name : never;
}[SettingName];
export type SettingValues = {
  readonly [Name in Exclude<SettingName, SecretSettingName>]: (typeof CATALOGUE)[Name]['type'] extends SettingType<
    infer Value
  >
    ? Value
    : never;
};

export const SETTING_NAMES = Object.keys(CATALOGUE) as SettingName[];
const MAX_SETTING_LENGTH = 2000;

export function isSettingName(name: string): name is SettingName {
  return Object.hasOwn(CATALOGUE, name);
}

export function isSecretSetting(name: string): name is SecretSettingName {
  return isSettingName(name) && 'secret' in CATALOGUE[name];
}

/** Says why `text` cannot be the value of the setting, or nothing if it can. */
export function findSettingProblem(name: string, text: string): string | undefined {
  if (ENCODER_SECRET_SETTINGS.includes(name)) {
    return `${name} is kept in Secrets Manager, or given to weir local with --set. It cannot be read or set here.`;
  }
  if (!isSettingName(name)) return `There is no setting ${name.slice(0, 100)}. There are: ${SETTING_NAMES.join(', ')}.`;
  if (text.length > MAX_SETTING_LENGTH) return `${name} must have at most ${MAX_SETTING_LENGTH} characters.`;
  const { type } = CATALOGUE[name];
  return type.parse(text.trim()) === undefined ? `${name} must be ${type.expects}.` : undefined;
}
