export { openEmbeddedDynamo } from './embedded.ts';
export type { DynamoEndpoint, DynamoReply } from './endpoint.ts';
export { ensureTables } from './ensure-tables.ts';
export { DataFolderInUseError } from './errors.ts';
export { connectToDynamo } from './remote.ts';
