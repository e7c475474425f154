import { describe, expect, it } from 'vitest';
import { arnOf } from '../lib/deployment.ts';
import { isAllowed, requestsOf } from './iam.ts';

const TABLE = arnOf('dynamodb', 'table/a');
const read = { Effect: 'Allow', Action: ['dynamodb:GetItem', 'dynamodb:Query'], Resource: TABLE };

describe('the policy evaluator', () => {
  it('allows only what a statement names and none denies', () => {
    const request = { action: 'dynamodb:GetItem', resource: TABLE };
    expect(isAllowed([read], request)).toBe(true);
    expect(isAllowed([], request)).toBe(false);
    expect(isAllowed([read], { ...request, action: 'dynamodb:PutItem' })).toBe(false);
    expect(isAllowed([read], { ...request, resource: `${TABLE}b` })).toBe(false);
    expect(isAllowed([read, { Effect: 'Deny', Action: 'dynamodb:Get*', Resource: '*' }], request)).toBe(false);
  });

  it('asks for an index by its own ARN, and for each part of a transaction', () => {
    const [query] = requestsOf({ service: 'dynamodb', operation: 'Query', input: { TableName: 'a', IndexName: 'i' } });
    expect(isAllowed([read], query!)).toBe(false);

    const TransactItems = [{ Put: { TableName: 'a' } }, { ConditionCheck: { TableName: 'b' } }];
    expect(requestsOf({ service: 'dynamodb', operation: 'TransactWriteItems', input: { TransactItems } })).toEqual([
      { action: 'dynamodb:PutItem', resource: TABLE },
      { action: 'dynamodb:ConditionCheckItem', resource: arnOf('dynamodb', 'table/b') },
    ]);
  });

  it('applies a condition, and fails it when the key is absent', () => {
    const mail = { ...read, Condition: { StringLike: { 'ses:FromAddress': '*@a.example' } } };
    const from = (context = {}) => isAllowed([mail], { action: 'dynamodb:Query', resource: TABLE, context });
    expect(from({ 'ses:FromAddress': 'x@a.example' })).toBe(true);
    expect(from({ 'ses:FromAddress': 'x@a-example' })).toBe(false);
    expect(from()).toBe(false);
  });

  it('refuses to judge what it cannot read', () => {
    const request = { action: 'dynamodb:Query', resource: TABLE };
    expect(() => isAllowed([{ ...read, NotResource: '*' }], request)).toThrow('NotResource');
    expect(() => isAllowed([{ ...read, Condition: { Bool: {} } }], request)).toThrow('Bool');
  });
});
