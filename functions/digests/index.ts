export type { NewLead } from './leads/lead.ts';
export { ownLeadsSince, publishLeads } from './leads/own-leads.ts';
export { checkSchemaLeads } from './leads/schema-feeder.ts';
export { checkDigestRuns } from './runs/health.ts';
