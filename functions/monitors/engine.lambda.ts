/** One function serves the tick, the queue and the stream, since each function's alarms are billed by the month. */
import type { DynamoDBStreamEvent, SQSEvent } from 'aws-lambda';
import { inChunks } from '../platform/async.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createQueueWorker, createWorker, type Invocation, type ScheduleEvent } from '../platform/worker.ts';
import { runAlerts } from './argus/running/runner.ts';
import { ensureClusterDownPair } from './kafka/editing/cluster-down.ts';
import { Agenda } from './store/agenda.ts';
import { Errands } from './store/errands.ts';
import { writeOwnSeries } from './worker/own-series.ts';
import { checkKafka, wakeUp, workQueue } from './worker/wake-up.ts';

/** The alerts of a batch share their reads of series. */
const ALERTS_PER_BATCH = 250;
const ERRANDS_PER_BATCH = 100;

type Event = ScheduleEvent | SQSEvent | DynamoDBStreamEvent;

const isFromQueue = (event: Event): event is SQSEvent =>
  'Records' in event && event.Records[0]?.eventSource === 'aws:sqs';

export function createHandler(runtime: Runtime): LambdaHandler<Event> {
  const onQueue = createQueueWorker(runtime, wakeUp, async (message, invocation) => {
    if ('alerts' in message) await runAlerts(runtime, message.alerts, invocation);
    else if ('errands' in message) await new Errands(runtime).run(message.errands);
    else await checkKafka(runtime, invocation, message.kafkaUntil, message.link);
  });

  const onTickOrArrival = createWorker(runtime, async (event: ScheduleEvent | DynamoDBStreamEvent, invocation) => {
    if ('schedule' in event) await tick(runtime, invocation);
    // The stream also reports the checker's own removals.
    else if (event.Records.some(({ eventName }) => eventName !== 'REMOVE')) await checkKafka(runtime, invocation);
  });

  return (event, context) => (isFromQueue(event) ? onQueue(event, context) : onTickOrArrival(event, context));
}

/** Every step runs, whatever becomes of the others. */
async function tick(runtime: Runtime, invocation: Invocation): Promise<void> {
  const failures: unknown[] = [];
  const attempt = (step: Promise<void>): Promise<unknown> => step.catch((error) => failures.push(error));
  await Promise.all([
    attempt(writeOwnSeries(runtime)).then(() => attempt(fanOut(runtime))),
    attempt(ensureClusterDownPair(runtime)).then(() => attempt(checkKafka(runtime, invocation))),
  ]);
  if (failures.length > 0) throw failures[0];
}

async function fanOut(runtime: Runtime): Promise<void> {
  const due = await new Agenda(runtime).dueBy('scheduled', runtime.now());
  // Alerts made together tend to read series that are stored together.
  const alerts = due.flatMap(({ kind, id }) => (kind === 'alert' ? [Number(id)] : [])).sort((a, b) => a - b);
  const errands = due.flatMap(({ kind, id }) => (kind === 'errand' ? [id] : []));
  await workQueue(runtime).send([
    ...inChunks(alerts, ALERTS_PER_BATCH).map((batch) => ({ alerts: batch })),
    ...inChunks(errands, ERRANDS_PER_BATCH).map((batch) => ({ errands: batch })),
  ]);
}
