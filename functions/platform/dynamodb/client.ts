import { type AttributeValue, DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { oncePerRuntime } from '../runtime.ts';

/** Every table is keyed by these two strings. */
export interface Key {
  readonly pk: string;
  readonly sk: string;
}

export type Attributes = Record<string, AttributeValue>;

export const dynamoClient = oncePerRuntime((runtime) => new DynamoDBClient({ ...runtime.aws }));

export const toAttributes = (item: object): Attributes => marshall(item, { removeUndefinedValues: true });
export const toKeyAttributes = ({ pk, sk }: Key): Attributes => ({ pk: { S: pk }, sk: { S: sk } });

/** A store reads only what it wrote, so its word is taken for an item's type. */
export const fromAttributes = <Item>(attributes: Attributes): Item => unmarshall(attributes) as Item;

/** Pads a whole number so that text order is numeric order. */
export const sortable = (number: number): string => String(number).padStart(16, '0');
