/** What AWS would meter for each thing that a function does. */
import { FUNCTIONS, namesIn, TABLES } from '../../lib/topology/index.ts';
import { tableNameOf } from '../../local/addresses.ts';
import type { AwsCall, AwsReply } from '../../local/aws/call.ts';
import { itemActionsOf } from '../../local/aws/item-actions.ts';
import { capacityOf } from '../../local/dynamodb/capacity.ts';
import type { Usage } from './usage.ts';

/** Billed time cannot be counted on a laptop. A background function has usually lost its connections since its last run. */
export const ASSUMED_MS = { request: 20, background: 100, kafkaVisit: 2000, call: 10, unit: 1, mail: 100 };

/** Lambda's own lines: START, END and REPORT. */
const LAMBDA_LOG_BYTES = 350;
const LOG_EVENT_OVERHEAD_BYTES = 26;
/** A message is received and then deleted. */
const REQUESTS_PER_MESSAGE = 2;

const INDEXED_TABLES = new Set(namesIn(TABLES).flatMap((name) => (TABLES[name].indexes ? tableNameOf(name) : [])));

function runningFor(ms: number, functionName: string): Usage {
  return { gbSeconds: (ms / 1000) * ((FUNCTIONS[functionName]?.memoryMb ?? NaN) / 1024) };
}

export function usageOfRequest(functionName: string): Usage {
  return { ...usageOfInvocation(functionName), ...runningFor(ASSUMED_MS.request, functionName), apiRequests: 1 };
}

export function usageOfInvocation(functionName: string): Usage {
  const ms = FUNCTIONS[functionName]?.grants.reachesKafka ? ASSUMED_MS.kafkaVisit : ASSUMED_MS.background;
  return { invocations: 1, logBytes: LAMBDA_LOG_BYTES, ...runningFor(ms, functionName) };
}

export function usageOfLog(line: string): Usage {
  return { logBytes: Buffer.byteLength(line) + LOG_EVENT_OVERHEAD_BYTES };
}

export function usageOfCall(functionName: string, call: AwsCall, reply: AwsReply): Usage {
  const usage = meteredFor(call, reply);
  const { readUnits = 0, writeUnits = 0, mails = 0 } = usage;
  const isWaiting = call.service === 'lambda' && call.input.InvocationType !== 'Event';
  const ms = ASSUMED_MS.call + (readUnits + writeUnits) * ASSUMED_MS.unit + mails * ASSUMED_MS.mail;
  return { ...usage, ...runningFor(isWaiting ? ASSUMED_MS.kafkaVisit : ms, functionName) };
}

function meteredFor(call: AwsCall, reply: AwsReply): Usage {
  const entries = Array.isArray(call.input.Entries) ? call.input.Entries.length : 0;
  switch (call.service) {
    case 'dynamodb': {
      const { readUnits, writeUnits } = capacityOf(call.operation, call.input, reply);
      // Neither request nor reply shows what an index is billed, so it is taken to be as much again.
      const isIndexed = itemActionsOf(call).some(({ table }) => INDEXED_TABLES.has(table));
      return { readUnits, writeUnits: isIndexed ? 2 * writeUnits : writeUnits };
    }
    case 'sqs':
      return { queueRequests: 1 + entries * REQUESTS_PER_MESSAGE };
    case 'events':
      return { events: entries };
    case 'ses':
      return { mails: 1 };
    case 'secretsmanager':
      return { secretReads: 1 };
    case 'lambda':
      return {};
    case 'cloudwatch':
      throw new Error('The cost model has no workload that reads CloudWatch');
  }
}
