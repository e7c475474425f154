import type { CreateTableInput, KeySchemaElement } from '@aws-sdk/client-dynamodb';
import { namesIn, TABLES, type TableSpec } from '../../lib/topology/index.ts';
import { tableNameOf } from '../addresses.ts';

export interface TableDefinition {
  readonly definition: CreateTableInput;
  readonly ttlAttribute?: string;
}

export function topologyTables(): TableDefinition[] {
  return namesIn(TABLES).map((name) => defineTable(tableNameOf(name), TABLES[name]));
}

export function defineTable(name: string, { indexes = {}, ttlAttribute }: Partial<TableSpec> = {}): TableDefinition {
  const indexKeys = Object.values(indexes).flatMap(({ partitionKey, sortKey }) => [partitionKey, sortKey]);
  const globalIndexes = Object.entries(indexes).map(([IndexName, { partitionKey, sortKey }]) => ({
    IndexName,
    KeySchema: keySchema(partitionKey, sortKey),
    Projection: { ProjectionType: 'ALL' as const },
  }));
  const definition: CreateTableInput = {
    TableName: name,
    BillingMode: 'PAY_PER_REQUEST',
    KeySchema: keySchema('pk', 'sk'),
    AttributeDefinitions: [...new Set(['pk', 'sk', ...indexKeys])].map((AttributeName) => ({
      AttributeName,
      AttributeType: 'S',
    })),
    ...(globalIndexes.length > 0 && { GlobalSecondaryIndexes: globalIndexes }),
  };
  return { definition, ttlAttribute };
}

function keySchema(partitionKey: string, sortKey: string): KeySchemaElement[] {
  return [
    { AttributeName: partitionKey, KeyType: 'HASH' },
    { AttributeName: sortKey, KeyType: 'RANGE' },
  ];
}
