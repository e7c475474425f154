export { type Feed, Feeder } from './leads/feeder.ts';
export { checkSchemaLeads } from './leads/health.ts';
export type { NewLead } from './leads/lead.ts';
export { ownLeadsSince, publishLeads } from './leads/own-leads.ts';
export { checkDigestRuns } from './runs/health.ts';
