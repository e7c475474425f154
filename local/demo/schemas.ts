import type { Call } from './call.ts';

const record = (name: string, ...fields: object[]): string =>
  JSON.stringify({ type: 'record', name, namespace: 'com.example', fields });

const ID = { name: 'id', type: 'string' };
const AMOUNT = { name: 'amount', type: 'com.example.Money' };
const REGION = { name: 'region', type: 'string', default: 'eu' };
const METHOD = { name: 'method', type: ['null', 'string'], default: null };
const MONEY = [{ name: 'com.example.Money', subject: 'money', version: 1 }];

const shipment = (...extra: string[]): string =>
  [
    'syntax = "proto3";',
    'package example.shipping;',
    'message Shipment {',
    ...['string id = 1;', 'string order_id = 2;', ...extra].map((field) => `  ${field}`),
    '}',
  ].join('\n');

const PAGE_VIEW = JSON.stringify({
  title: 'PageView',
  type: 'object',
  properties: { path: { type: 'string' }, referrer: { type: 'string' } },
  required: ['path'],
  additionalProperties: false,
});

const VERSIONS: readonly (readonly [string, object])[] = [
  ['money', { schema: record('Money', { name: 'cents', type: 'long' }, { name: 'currency', type: 'string' }) }],
  ['orders-value', { schema: record('Order', ID, AMOUNT), references: MONEY }],
  ['payments-value', { schema: record('Payment', ID, AMOUNT), references: MONEY }],
  ['shipments-value', { schemaType: 'PROTOBUF', schema: shipment() }],
  ['page-views-value', { schemaType: 'JSON', schema: PAGE_VIEW }],
  [':.staging:refunds-value', { schema: record('Refund', ID, REGION) }],
  ['payments-value', { schema: record('Payment', ID, AMOUNT, REGION), references: MONEY }],
  ['shipments-value', { schemaType: 'PROTOBUF', schema: shipment('string carrier = 3;') }],
  ['payments-value', { schema: record('Payment', ID, AMOUNT, REGION, METHOD), references: MONEY }],
];

export async function addSchemas(call: Call): Promise<void> {
  for (const [subject, body] of VERSIONS) await call('POST', `/subjects/${subject}/versions`, body);
  await call('PUT', '/config/payments-value', { compatibility: 'FULL_TRANSITIVE' });
  await call('POST', '/exporters', {
    name: 'standby-copy',
    subjects: ['payments*'],
    contextType: 'CUSTOM',
    context: 'standby',
    config: { 'schema.registry.url': 'local:///' },
  });
}
