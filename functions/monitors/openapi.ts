import { KAFKA_ALERTS } from './openapi/kafka-alerts.ts';
import { METRIC_ALERTS } from './openapi/metric-alerts.ts';
import { SILENCES } from './openapi/silences.ts';

export const FAMILIES = [METRIC_ALERTS, KAFKA_ALERTS, SILENCES];
