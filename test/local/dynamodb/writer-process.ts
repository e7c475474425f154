/** A process for tests to kill or starve. It answers each line `[operation, input]` with a line holding the reply. */
import { createInterface } from 'node:readline';
import { openEmbeddedDynamo } from '../../../local/dynamodb/index.ts';

const dynamo = await openEmbeddedDynamo({ folder: process.argv[2], now: Date.now });
for await (const line of createInterface({ input: process.stdin })) {
  const [operation, input] = JSON.parse(line);
  console.log(JSON.stringify(await dynamo.call(operation, input)));
}
