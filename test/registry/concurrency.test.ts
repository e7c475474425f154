import { describe } from 'vitest';
import { serveEmbeddedDynamo } from '../support/shared-dynamo.ts';
import { testConcurrency } from './concurrency-suite.ts';

describe('several instances on the embedded DynamoDB', () => {
  testConcurrency(serveEmbeddedDynamo);
});
