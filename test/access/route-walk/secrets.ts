/** Subjects that lie outside a key's prefix, tied to those inside it in every way that the registry has. */
import { succeed } from '../../exporters/support.ts';
import type { Client } from '../../support/http.ts';
import { record, register, subjectPath } from '../../support/schemas.ts';

/** In the name of each such subject or context, and in the text of each such schema. */
export const COVERT = 'covert';

const FORMATS = {
  AVRO: {
    name: 'Staff',
    hidden: (...fields: string[]) => record('Staff', ...fields),
    referring: record('Pay', { name: 'staff', type: 'Staff' }),
  },
  JSON: {
    name: 'staff.json',
    hidden: (...fields: string[]) =>
      JSON.stringify({ type: 'object', properties: Object.fromEntries(fields.map((it) => [it, { type: 'string' }])) }),
    referring: JSON.stringify({ type: 'object', properties: { staff: { $ref: 'staff.json' } } }),
  },
  PROTOBUF: {
    name: 'staff.proto',
    hidden: (...fields: string[]) =>
      `syntax = "proto3"; message Staff { ${fields.map((it, i) => `string ${it} = ${i + 1};`).join(' ')} }`,
    referring: 'syntax = "proto3"; import "staff.proto"; message Pay { Staff staff = 1; }',
  },
};

/** Schemas that differ from those of the subjects inside just where those refer outside. */
export const PROBES = [
  { schemaType: 'AVRO', schema: record('Pay', { name: 'staff', type: JSON.parse(record('Staff')) }) },
  { schemaType: 'JSON', schema: '{"type":"object","properties":{"staff":{"additionalProperties":false}}}' },
  {
    schemaType: 'PROTOBUF',
    schema: 'syntax = "proto3"; message Pay { Staff staff = 1; } message Staff { int32 a = 1; }',
  },
];

/** `scope` is empty or a context, as in `:.eu:`. Gives the subjects inside, which start with `${scope}pay-`. */
export async function entangle(operator: Client, scope: string): Promise<string[]> {
  const [inside, outside] = [(name: string) => `${scope}pay-${name}`, (name: string) => `${scope}hr-${COVERT}-${name}`];
  const configure = (subject: string, config: object) =>
    succeed(operator.put(`/config/${encodeURIComponent(subject)}`, config));

  for (const [schemaType, { name, hidden, referring }] of Object.entries(FORMATS)) {
    const [own, target] = [inside(`${schemaType}-value`), outside(schemaType)];
    for (const subject of [own, target]) await configure(subject, { compatibility: 'NONE' });
    for (const version of [1, 2]) {
      await register(operator, target, hidden(`${COVERT}Kept`, `${COVERT}Field${version}`), { schemaType });
      await register(operator, own, referring, { schemaType, references: [{ name, subject: target, version }] });
    }
    await configure(own, { compatibility: 'FULL' });
  }

  const through = [{ name: 'Pay', subject: inside('AVRO-value'), version: 1 }];
  await register(operator, inside('indirect'), record('Run', { name: 'pay', type: 'Pay' }), { references: through });

  for (const subject of [inside('twin'), outside('twin')]) await register(operator, subject, record('Twin'));
  const onTwin = [{ name: 'Twin', subject: inside('twin'), version: 1 }];
  await register(operator, outside('referrer'), record(COVERT, { name: 'a', type: 'Twin' }), { references: onTwin });

  await configure(inside('alias'), { alias: outside('twin') });
  await configure(outside('alias'), { alias: inside('twin') });
  await register(operator, outside('deleted'), record(`${COVERT}Gone`));
  await succeed(operator.delete(subjectPath(outside('deleted'))));
  await register(operator, `:.${COVERT}:pay-twin`, record('Twin'));

  return [...Object.keys(FORMATS).map((type) => `${type}-value`), 'indirect', 'twin', 'alias'].map(inside);
}
