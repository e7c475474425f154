import { checkChannels, checkMail } from '../delivery/index.ts';
import { checkDigestRuns, checkSchemaLeads } from '../digests/index.ts';
import { checkExporters } from '../exporters/index.ts';
import { checkClusters } from '../kafka/index.ts';
import type { HealthCheck } from '../platform/health.ts';

/** By name. What a check reads must be granted to the health function in the topology. */
export const CHECKS: Readonly<Record<string, HealthCheck>> = {
  mail: checkMail,
  channels: checkChannels,
  digests: checkDigestRuns,
  'schema-leads': checkSchemaLeads,
  exporters: checkExporters,
  clusters: checkClusters,
};
