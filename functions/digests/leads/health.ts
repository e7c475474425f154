import type { HealthCheck } from '../../platform/health.ts';
import { isoTime, MINUTE_MS } from '../../platform/time.ts';
import { Feeder } from './feeder.ts';
import { schemaFeed } from './schema-feed.ts';

const TOLERATED_LAG_MS = 10 * MINUTE_MS;

export const checkSchemaLeads: HealthCheck = async (runtime) => {
  const waiting = await new Feeder(runtime, schemaFeed(runtime)).firstWaiting();
  if (!waiting || waiting.time > runtime.now() - TOLERATED_LAG_MS) return [];
  return [`The registry's changes since ${isoTime(waiting.time)} have not become leads. See the lead-feeder's log.`];
};
