import * as z from 'zod/mini';
import { path } from '../../client.ts';
import { register, removeContext, storedVersion, subjectOf } from '../contexts.ts';
import { type Check, expectRefusal, expectSame, type Feature, get, post, type Probe } from '../probe.ts';

/** A schema that refers to another. */
interface Sample {
  readonly format: string;
  readonly schemaType: string;
  readonly money: string;
  /** What `order` calls `money`. */
  readonly reference: string;
  readonly order: string;
}

const record = (name: string, ...fields: object[]): string => JSON.stringify({ type: 'record', name, fields });
const TOTAL = { name: 'total', type: 'Money' };

const AVRO: Sample = {
  format: 'Avro',
  schemaType: 'AVRO',
  money: record('Money', { name: 'cents', type: 'long' }),
  reference: 'Money',
  order: record('Order', TOTAL),
};

const PROTOBUF: Sample = {
  format: 'Protobuf',
  schemaType: 'PROTOBUF',
  money: 'syntax = "proto3"; message Money { int64 cents = 1; }',
  reference: 'shop/money.proto',
  order: 'syntax = "proto3"; import "shop/money.proto"; message Order { Money total = 1; }',
};

const JSON_SCHEMA: Sample = {
  format: 'JSON Schema',
  schemaType: 'JSON',
  money: JSON.stringify({ type: 'object', properties: { cents: { type: 'integer' } } }),
  reference: 'money.json',
  order: JSON.stringify({ type: 'object', properties: { total: { $ref: 'money.json' } } }),
};

const subjectFor = (probe: Probe, { schemaType }: Sample, part: 'money' | 'order'): string =>
  subjectOf(probe, `.${probe.name}`, `${part}-${schemaType.toLowerCase()}`);

function orderOf(probe: Probe, sample: Sample, schema = sample.order): object {
  const references = [{ name: sample.reference, subject: subjectFor(probe, sample, 'money'), version: 1 }];
  return { schemaType: sample.schemaType, schema, references };
}

export const registry: Feature = {
  name: 'registry',
  checks: [
    ...[AVRO, PROTOBUF, JSON_SCHEMA].map(formatCheck),
    { claim: 'an incompatible schema is refused', run: refuseIncompatible },
    { claim: "a subject's config decides what is compatible", run: overrideConfig },
    { claim: 'the list of changes has the writes, and so would a backup', run: readChanges },
  ],
  sweep: ({ api, name }) => removeContext(api, `.${name}`),
};

function formatCheck(sample: Sample): Check {
  return {
    claim: `${sample.format} with a reference is registered, looked up and read by ID`,
    async run(probe) {
      const { api } = probe;
      const [money, order] = [subjectFor(probe, sample, 'money'), subjectFor(probe, sample, 'order')];
      await register(api, money, { schemaType: sample.schemaType, schema: sample.money });
      const { id } = await register(api, order, orderOf(probe, sample));

      const found = await post(api, path`/subjects/${order}`, orderOf(probe, sample), storedVersion);
      expectSame('The ID that a lookup finds', found.id, id);
      const byId = await get(api, `/schemas/ids/${id}`, z.object({ schema: z.string() }), { subject: order });
      expectSame(`The schema with ID ${id}`, byId.schema, found.schema);
      expectSame(`The referrers of ${money}`, await api.get(path`/subjects/${money}/versions/1/referencedby`), [id]);
    },
  };
}

const withRequiredField = (probe: Probe): object =>
  orderOf(probe, AVRO, record('Order', TOTAL, { name: 'region', type: 'string' }));

async function refuseIncompatible(probe: Probe): Promise<void> {
  const { api, name } = probe;
  const subject = subjectFor(probe, AVRO, 'order');
  // Otherwise the deployment's own level would decide.
  await api.put(path`/config/${`:.${name}:`}`, { compatibility: 'BACKWARD' });

  const route = path`/compatibility/subjects/${subject}/versions/latest`;
  const verdict = await post(api, route, withRequiredField(probe), z.object({ is_compatible: z.boolean() }));
  expectSame('Whether a field with no default is compatible', verdict.is_compatible, false);
  const refusal = await expectRefusal('A field with no default', 409, register(api, subject, withRequiredField(probe)));
  expectSame("The refusal's error_code", refusal.errorCode, 409);
}

async function overrideConfig(probe: Probe): Promise<void> {
  const { api } = probe;
  const subject = subjectFor(probe, AVRO, 'order');
  await api.put(path`/config/${subject}`, { compatibility: 'FORWARD' });
  const config = await get(api, path`/config/${subject}`, z.object({ compatibilityLevel: z.string() }));
  expectSame("The subject's level", config.compatibilityLevel, 'FORWARD');
  await register(api, subject, withRequiredField(probe));
  expectSame("The subject's versions", await api.get(path`/subjects/${subject}/versions`), [1, 2]);
}

async function readChanges(probe: Probe): Promise<void> {
  const query = { subject: subjectFor(probe, AVRO, 'order'), limit: 3 };
  const change = z.object({ action: z.string(), sequence: z.number() });
  const changes = await get(probe.api, '/weir/v1/changes', z.array(change), query);
  const actions = changes.map(({ action }) => action);
  expectSame("The subject's changes", actions, ['register', 'set-config', 'register']);

  const head = await get(probe.api, '/weir/v1/maintenance/head', z.object({ sequence: z.number() }));
  if (changes.some(({ sequence }) => sequence > head.sequence)) {
    throw new Error(`A backup would end at change ${head.sequence}, before these writes.`);
  }
}
