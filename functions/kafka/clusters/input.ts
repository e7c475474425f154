import { isIP } from 'node:net';
import * as z from 'zod/mini';
import { HttpError, quote } from '../../platform/http/index.ts';
import {
  type AddressPolicy,
  findAddressProblem,
  findTlsProblem,
  findUrlProblem,
} from '../../platform/outbound/index.ts';
import { HIDDEN } from '../../vault/index.ts';
import {
  MAX_BOOTSTRAP_SERVERS,
  MAX_CLOUDWATCH_TOPICS,
  MAX_EXPORTER_ENDPOINTS,
  MAX_STATIC_CONFIGS,
  MAX_STATIC_PASSWORDS,
  MAX_VALUE_LENGTH,
} from '../limits.ts';
import { type ClusterDefinition, parseAddress, PASSWORD_MECHANISMS, type PrometheusSource } from './cluster.ts';
import { isSensitiveConfig } from './secrets.ts';

const CONFIG_NAME = /^[^\s\p{Cc}\p{Cs}]{1,255}$/u;

const text = (longest: number): z.ZodMiniString => z.string().check(z.minLength(1), z.maxLength(longest));
/** SASL's messages use control characters as separators. */
const login = text(4096).check(z.regex(/^[^\p{Cc}\p{Cs}]*$/u, 'must be printable text'));
const pem = text(MAX_VALUE_LENGTH);
/** What GET adds, so that its answer can be sent back. */
const ignored = z.optional(z.unknown());

function optional<Value>(schema: z.ZodMiniType<Value>): z.ZodMiniType<Value | undefined> {
  return z.pipe(
    z.nullish(schema),
    z.transform((value) => value ?? undefined),
  );
}

const bootstrapServers = z.pipe(
  z.transform((value) => (typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : value)),
  z
    .array(z.string().check(z.refine((server) => parseAddress(server) !== undefined, 'must be host:port')))
    .check(z.maxLength(MAX_BOOTSTRAP_SERVERS)),
);

const tls = z.pipe(
  z.transform((value) => (typeof value === 'boolean' ? (value ? {} : undefined) : value)),
  optional(
    z.strictObject({ ca: optional(pem), certificate: optional(pem), key: optional(pem), keyPassword: optional(login) }),
  ),
);

const sasl = z.discriminatedUnion(
  'mechanism',
  [
    z.strictObject({ mechanism: z.enum(PASSWORD_MECHANISMS), username: login, password: login }),
    z.strictObject({
      mechanism: z.literal('AWS_MSK_IAM'),
      region: optional(z.string().check(z.regex(/^[a-z]{2,4}(-[a-z]{1,20}){1,2}-\d$/, 'must be like eu-west-1'))),
    }),
  ],
  `must be one of ${PASSWORD_MECHANISMS.join(', ')}, AWS_MSK_IAM`,
);

const endpoint = z.strictObject({ url: z.string(), broker: optional(z.int32().check(z.gte(0))) });

const prometheus = z.strictObject({
  port: optional(z.int().check(z.gte(1), z.lte(65_535))),
  endpoints: optional(z.array(endpoint).check(z.maxLength(MAX_EXPORTER_ENDPOINTS))),
  ca: optional(pem),
});

const topicName = z.string().check(z.regex(/^[\w.-]{1,249}$/, 'must be the name of a topic'));

const cloudWatch = z.strictObject({
  clusterName: z.string().check(z.regex(/^[\w-]{1,64}$/, 'must be the name of an MSK cluster, not its ARN')),
  topics: optional(z.array(topicName).check(z.maxLength(MAX_CLOUDWATCH_TOPICS))),
});

// Not a zod record, which would drop the name __proto__.
export const staticConfig = z.custom<Record<string, unknown>>(
  (value) => typeof value === 'object' && !Array.isArray(value),
  'must be a JSON object of names and text values',
);

export const clusterBody = z.strictObject({
  bootstrapServers: optional(bootstrapServers),
  tls: z.optional(tls),
  sasl: optional(sasl),
  prometheus: optional(prometheus),
  cloudWatch: optional(cloudWatch),
  staticConfig: optional(staticConfig),
  id: ignored,
  connected: ignored,
  status: ignored,
  createdAt: ignored,
  updatedAt: ignored,
  updatedBy: ignored,
});

/** Refuses, with a 400, a body whose parts do not fit together or name an address that Weir may not call. */
export function definitionOf(body: z.infer<typeof clusterBody>, policy: AddressPolicy): ClusterDefinition {
  const definition: ClusterDefinition = {
    bootstrapServers: [...new Set(body.bootstrapServers)],
    tls: body.tls ?? (body.sasl?.mechanism === 'AWS_MSK_IAM' ? {} : undefined),
    sasl: body.sasl,
    prometheus: body.prometheus,
    cloudWatch: body.cloudWatch,
    staticConfig: readStaticConfig(body.staticConfig ?? {}),
  };
  const problem =
    findServerProblem(definition, policy) ?? findKeyProblem(definition) ?? findSourceProblem(definition, policy);
  if (problem) throw new HttpError(400, problem);
  return definition;
}

function readStaticConfig(given: Readonly<Record<string, unknown>>): Record<string, string> {
  const names = Object.keys(given);
  if (names.length > MAX_STATIC_CONFIGS || names.filter(isSensitiveConfig).length > MAX_STATIC_PASSWORDS) {
    const limits = `${MAX_STATIC_CONFIGS} names, of which ${MAX_STATIC_PASSWORDS} passwords`;
    throw new HttpError(400, `staticConfig must have at most ${limits}.`);
  }
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, readStaticValue(name, value)]));
}

function readStaticValue(name: string, value: unknown): string {
  if (!CONFIG_NAME.test(name)) {
    throw new HttpError(400, 'Each name in staticConfig must have 1 to 255 printable characters and no space.');
  }
  if (typeof value === 'string' && value.length <= MAX_VALUE_LENGTH) return value;
  throw new HttpError(400, `${quote(name)} in staticConfig must be text of at most ${MAX_VALUE_LENGTH} characters.`);
}

function findServerProblem(
  { bootstrapServers: servers }: ClusterDefinition,
  policy: AddressPolicy,
): string | undefined {
  for (const server of servers) {
    const host = parseAddress(server)?.host ?? '';
    const problem = isIP(host) === 0 ? undefined : findAddressProblem(host, policy);
    if (problem) return `The bootstrap server ${server} is ${problem}.`;
  }
  return undefined;
}

function findKeyProblem({ tls: { ca, certificate, key, keyPassword } = {} }: ClusterDefinition): string | undefined {
  if (keyPassword !== undefined && key === undefined) return 'tls.keyPassword needs tls.key.';
  const isKept = key === HIDDEN || keyPassword === HIDDEN;
  if (!isKept || certificate === undefined)
    return findTlsProblem({ ca, cert: certificate, key, passphrase: keyPassword });
  // Only the worker can read a kept key, so whether it fits shows in the connection test.
  return findTlsProblem({ ca: certificate }) ? 'The client certificate is not in PEM form.' : findTlsProblem({ ca });
}

function findSourceProblem(definition: ClusterDefinition, policy: AddressPolicy): string | undefined {
  const { prometheus: exporters, cloudWatch: msk, bootstrapServers: servers } = definition;
  if (exporters && msk)
    return 'Give prometheus or cloudWatch, not both. An exporter supplies all that CloudWatch does.';
  if ((exporters ?? msk) && servers.length === 0) return 'A source of metrics needs bootstrapServers.';
  return exporters && findExporterProblem(exporters, policy);
}

function findExporterProblem(
  { port, endpoints = [], ca }: PrometheusSource,
  policy: AddressPolicy,
): string | undefined {
  if (port === undefined && endpoints.length === 0) return 'prometheus needs a port, endpoints or both.';
  for (const [index, { url }] of endpoints.entries()) {
    const problem = findUrlProblem(url, policy) ?? findSecretInUrl(new URL(url));
    if (problem) return `prometheus.endpoints.${index}.url ${problem}.`;
  }
  const named = endpoints.flatMap(({ url, broker }) => (broker === undefined ? [url] : [url, broker]));
  if (new Set(named).size < named.length) return 'prometheus.endpoints must name each URL and each broker once.';
  return findTlsProblem({ ca });
}

function findSecretInUrl({ username, password }: URL): string | undefined {
  return username || password ? 'must not hold a user or password, because it is shown and not encrypted' : undefined;
}
