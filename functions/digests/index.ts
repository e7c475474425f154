export { checkSchemaLeads } from './leads/schema-feeder.ts';
export { checkDigestRuns } from './runs/health.ts';
