import { Token } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import * as z from 'zod/mini';
import { findSettingProblem, isSecretSetting } from '../functions/configs/catalogue.ts';
import { mailAddress } from '../functions/configs/setting-types.ts';
import { DEFAULT_ENDPOINTS, ENDPOINT_SERVICES, type WeirProps } from './props.ts';

export const CONTEXT_PREFIX = 'weir:';
export const MAX_NAME_PREFIX_LENGTH = 24;
/** A function's environment holds 4 KB, and needs the rest for the names of its resources. */
export const MAX_STATIC_SETTINGS_BYTES = 2000;

/** The props and the context merged, checked, and with their defaults. */
export interface Options extends WeirProps {
  readonly namePrefix: string;
  /** Includes the sender. */
  readonly settings: Readonly<Record<string, string>>;
  readonly accessLogs: boolean;
  readonly createApiLoggingRole: boolean;
}

interface Rule<Value> {
  /** Completes the sentence "It must be …". */
  readonly expects: string;
  readonly schema: z.ZodMiniType<Value>;
}

const literal = (pattern: RegExp): z.ZodMiniString => z.string().check(z.regex(pattern));
/** A reference to another resource has no value to check before deployment. */
const reference = (pattern: RegExp): z.ZodMiniString =>
  z.string().check(z.refine((text) => Token.isUnresolved(text) || pattern.test(text)));

/** The command line gives every value as text. */
function orText<Value>(schema: z.ZodMiniType<Value>, read: (text: string) => unknown = readJson): z.ZodMiniType<Value> {
  return z.pipe(
    z.transform((value) => (typeof value === 'string' ? read(value) : value)),
    schema,
  );
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function referenceList(pattern: RegExp): z.ZodMiniType<string[]> {
  return orText(z.array(reference(pattern)).check(z.minLength(1)), (text) =>
    text.startsWith('[') ? readJson(text) : text.split(',').map((id) => id.trim()),
  );
}

const FLAG: Rule<boolean> = { expects: 'true or false', schema: orText(z.boolean()) };

const RULES: { readonly [Name in keyof WeirProps]-?: Rule<NonNullable<WeirProps[Name]>> } = {
  namePrefix: {
    expects: `up to ${MAX_NAME_PREFIX_LENGTH} lower-case letters, digits and inner hyphens, starting with a letter and not named default`,
    // An account's own event bus is called default.
    schema: literal(/^(?!default$)[a-z](-?[a-z\d])*$/).check(z.maxLength(MAX_NAME_PREFIX_LENGTH)),
  },
  senderAddress: {
    expects: mailAddress.expects,
    schema: z.string().check(z.refine((text) => mailAddress.parse(text) !== undefined)),
  },
  domainName: {
    expects: 'a host name in lower case, such as schemas.example.com',
    schema: literal(/^(?=.{1,253}$)([a-z\d]([a-z\d-]{0,61}[a-z\d])?\.)+[a-z][a-z\d-]+$/),
  },
  certificateArn: {
    expects: 'the ARN of an ACM certificate',
    schema: reference(/^arn:[a-z-]+:acm:[a-z\d-]+:\d{12}:certificate\/[\w-]+$/),
  },
  hostedZoneId: { expects: 'the ID of a Route 53 zone, such as Z0123456789ABC', schema: reference(/^Z[A-Z\d]+$/) },
  privateApiEndpointIds: {
    expects: 'a list of one or more VPC endpoint IDs, such as vpce-0123456789abcdef0',
    schema: referenceList(/^vpce-[\da-f]+$/),
  },
  kafkaVpc: {
    expects: `an object with a vpcId and subnetIds, and optionally securityGroupIds, routeTableIds and endpoints (of ${ENDPOINT_SERVICES.join(', ')})`,
    schema: orText(
      z.strictObject({
        vpcId: reference(/^vpc-[\da-f]+$/),
        subnetIds: referenceList(/^subnet-[\da-f]+$/),
        securityGroupIds: z.optional(referenceList(/^sg-[\da-f]+$/)),
        routeTableIds: z.optional(referenceList(/^rtb-[\da-f]+$/)),
        endpoints: z.optional(z.array(z.enum(ENDPOINT_SERVICES))),
      }),
    ),
  },
  mskClusterArns: {
    expects: 'a list of one or more ARNs of MSK clusters, written out in full',
    // The ARNs of a cluster's topics and groups are made from its own, so it must be known at synthesis.
    schema: referenceList(/^arn:[a-z-]+:kafka:[a-z\d-]+:\d{12}:cluster\/[\w-]+\/[\w-]+$/).check(
      z.refine((arns) => !arns.some((arn) => Token.isUnresolved(arn))),
    ),
  },
  alarmTopicArn: {
    expects: 'the ARN of a standard SNS topic',
    schema: reference(/^arn:[a-z-]+:sns:[a-z\d-]+:\d{12}:[\w-]+$/),
  },
  settings: {
    expects: 'an object of setting names and their values, such as {"digest.leads.shown": 5}',
    schema: orText(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]))),
  },
  accessLogs: FLAG,
  createApiLoggingRole: FLAG,
  env: {
    expects: 'an object with an account, a region or both',
    schema: orText(z.strictObject({ account: z.optional(z.string()), region: z.optional(z.string()) })),
  },
};

export const PROP_NAMES = Object.keys(RULES) as (keyof WeirProps)[];

/** Throws one error that lists the problems. */
export function resolveOptions(scope: Construct, props: WeirProps): Options {
  const given = checkEach({ ...contextOf(scope), ...withoutUndefined(props) });
  const { namePrefix = 'weir', senderAddress, createApiLoggingRole = false, accessLogs = createApiLoggingRole } = given;
  const settings = Object.fromEntries(Object.entries(given.settings ?? {}).map(([name, value]) => [name, `${value}`]));
  refuse([...findConflicts(given), ...findVpcProblems(given), ...findSettingProblems(settings)]);

  if (senderAddress) settings['mail.sender'] = senderAddress;
  return { ...given, namePrefix, settings, accessLogs, createApiLoggingRole };
}

function contextOf(scope: Construct): Record<string, unknown> {
  const entries = Object.entries(scope.node.getAllContext() as Record<string, unknown>);
  return Object.fromEntries(
    entries.flatMap(([key, value]) =>
      key.startsWith(CONTEXT_PREFIX) ? [[key.slice(CONTEXT_PREFIX.length), value]] : [],
    ),
  );
}

function withoutUndefined(props: WeirProps): Record<string, unknown> {
  return Object.fromEntries(Object.entries(props).filter(([, value]) => value !== undefined));
}

function checkEach(given: Readonly<Record<string, unknown>>): WeirProps {
  const checked: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [key, value] of Object.entries(given)) {
    const name = PROP_NAMES.find((known) => known === key);
    const result = name && RULES[name].schema.safeParse(value);
    if (!name) problems.push(`There is no prop ${key}. There are: ${PROP_NAMES.join(', ')}.`);
    else if (result?.success) checked[name] = result.data;
    else problems.push(`${name} must be ${RULES[name].expects}.`);
  }
  refuse(problems);
  return checked;
}

function findConflicts({ domainName, certificateArn, hostedZoneId, senderAddress, settings }: WeirProps): string[] {
  const problems: string[] = [];
  const canCertify = Boolean(certificateArn ?? hostedZoneId);
  if (domainName && !canCertify) problems.push('domainName needs certificateArn, hostedZoneId or both.');
  if (!domainName && canCertify) problems.push('certificateArn and hostedZoneId need domainName.');
  if (senderAddress && settings?.['mail.sender'] !== undefined) {
    problems.push('Give the sender as senderAddress or as the setting mail.sender, not both.');
  }
  return problems;
}

function findVpcProblems({ kafkaVpc }: WeirProps): string[] {
  if (!kafkaVpc || kafkaVpc.routeTableIds || !(kafkaVpc.endpoints ?? DEFAULT_ENDPOINTS).includes('dynamodb')) return [];
  return [
    'kafkaVpc needs routeTableIds for the DynamoDB endpoint, or endpoints without dynamodb if the subnets reach it.',
  ];
}

function findSettingProblems(settings: Readonly<Record<string, string>>): string[] {
  const problems = Object.entries(settings).flatMap(([name, text]) => {
    if (isSecretSetting(name))
      return `${name} is a secret, which a template would show. Set it through /weir/v1/settings.`;
    return Token.isUnresolved(text)
      ? `${name} must be known at synthesis, so that it can be checked.`
      : (findSettingProblem(name, text) ?? []);
  });
  if (Buffer.byteLength(JSON.stringify(settings)) > MAX_STATIC_SETTINGS_BYTES) {
    problems.push(`settings must fit in ${MAX_STATIC_SETTINGS_BYTES} bytes. Set long ones through /weir/v1/settings.`);
  }
  return problems;
}

function refuse(problems: readonly string[]): void {
  if (problems.length === 0) return;
  throw new Error([`Weir's props or ${CONTEXT_PREFIX}* context are not valid:`, ...problems].join('\n- '));
}
