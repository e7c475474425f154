/** US dollars in us-east-1, before any free tier, as of 2026. */
import { amountsIn, type Measure, type Usage } from './usage.ts';

const MILLION = 1e6;
const GB = 2 ** 30;
const [TABLE_GB_MONTH, RECOVERY_GB_MONTH] = [0.25, 0.2];

/** For one of each measure, and the line of the bill that it goes on. */
export const PRICES: Readonly<Record<Measure, { readonly line: string; readonly each: number }>> = {
  apiRequests: { line: 'API Gateway', each: 3.5 / MILLION },
  invocations: { line: 'Lambda requests', each: 0.2 / MILLION },
  gbSeconds: { line: 'Lambda time (assumed)', each: 0.0000133334 },
  readUnits: { line: 'DynamoDB reads', each: 0.125 / MILLION },
  writeUnits: { line: 'DynamoDB writes', each: 0.625 / MILLION },
  storedBytes: { line: 'DynamoDB storage and recovery', each: (TABLE_GB_MONTH + RECOVERY_GB_MONTH) / GB },
  queueRequests: { line: 'SQS and EventBridge', each: 0.4 / MILLION },
  events: { line: 'SQS and EventBridge', each: 1 / MILLION },
  mails: { line: 'SES', each: 0.16 / 1000 },
  secrets: { line: 'Secrets Manager', each: 0.4 },
  secretReads: { line: 'Secrets Manager', each: 0.05 / 10_000 },
  logBytes: { line: 'Logs', each: 0.5 / GB },
  alarmMetrics: { line: 'Alarms and their metrics', each: 0.1 },
  customMetrics: { line: 'Alarms and their metrics', each: 0.3 },
};

/** Two tasks of 0.5 vCPU and 1 GB, and a load balancer. Its capacity units and Kafka come on top. */
export const FARGATE_PAIR = 36.04 + 16.43;
export const CONFLUENT_CLOUD = { freeSchemas: 100, eachSchema: 1.46, advanced: 730 };

/** For the whole of the usage, or for one line of its bill. */
export function dollarsFor(usage: Usage, line?: string): number {
  return amountsIn(usage)
    .filter(([measure]) => line === undefined || PRICES[measure].line === line)
    .reduce((sum, [measure, amount]) => sum + amount * PRICES[measure].each, 0);
}
