import type { Mutant } from '../mutant.ts';

const exporters = { test: 'test/faults/exporters.test.ts' };
const digests = { test: 'test/faults/digests.test.ts' };
const metricAlerts = { test: 'test/faults/firings.test.ts', title: 'metric alert' };
const kafkaTriggers = { test: 'test/faults/firings.test.ts', title: 'Kafka trigger' };

export const mutants: Mutant[] = [
  {
    name: 'an exporter moves its offset before the change is exported',
    file: 'functions/exporters/worker/catch-up.ts',
    find: 'const deletes = deletesSomething(change);',
    replace:
      'const deletes = deletesSomething(change); this.#advance({ offset: change.sequence, changedAt: change.time });',
    symptom: /the copy|whether it is paused/,
    ...exporters,
  },
  {
    name: 'an exporter takes a repeated import for a conflict',
    file: 'functions/exporters/worker/copy.ts',
    find: 'if (held.id === item.id && (isVerbatim',
    replace: 'if (held.id !== item.id && (isVerbatim',
    symptom: /paused/i,
    ...exporters,
  },
  {
    name: 'a batch of digests whose message is lost is not queued again',
    file: 'functions/digests/runs/planner.ts',
    find: 'await queueBatches(this.#runtime, woken);',
    replace: '',
    symptom: /the leads sent/,
    ...digests,
  },
  {
    name: "a digest does not move its alert's cursor",
    file: 'functions/digests/runs/digest-writer.ts',
    find: 'through: run.through',
    replace: 'through: 0',
    symptom: /the leads sent/,
    ...digests,
  },
  {
    name: 'a digest that SES refused is recorded as sent',
    file: 'functions/delivery/mail/mail-channel.ts',
    find: "? 'refused' : 'retry'",
    replace: "? 'refused' : 'sent'",
    symptom: /the mail of a recorded send/,
    ...digests,
  },
  {
    name: 'a post whose connection broke is recorded as sent',
    file: 'functions/delivery/courier/switchboard.ts',
    find: "? 'retry' : 'refused'",
    replace: "? 'sent' : 'refused'",
    symptom: /the posts recorded as sent/,
    ...metricAlerts,
  },
  {
    name: 'a message does not wait for the one before it',
    file: 'functions/delivery/sending/threads.ts',
    find: 'return first !== undefined && first.sk < place.position;',
    replace: 'return false;',
    symptom: /the news by webhook/,
    ...metricAlerts,
  },
  {
    name: 'a message is given up at its first failure',
    file: 'functions/delivery/sending/retry.ts',
    find: "if (outcome.result === 'refused' ||",
    replace: "if (outcome.result !== 'throttled' ||",
    symptom: /messages given up/,
    ...metricAlerts,
  },
  {
    name: 'a clear does not resolve its incident',
    file: 'functions/monitors/engine/throttle.ts',
    find: 'resolved: [...ended]',
    replace: 'resolved: []',
    symptom: /the incidents left open/,
    ...kafkaTriggers,
  },
  {
    name: "an action's messages are ordered by problem, so one of held events can overtake",
    file: 'functions/monitors/kafka/announcement.ts',
    find: 'thread: action.guid,',
    replace: 'thread: events.every(({ problem }) => problem === leading.problem) ? leading.problem : action.guid,',
    symptom: /the news by/,
    ...kafkaTriggers,
  },
  {
    name: 'events that the rate holds back are forgotten',
    file: 'functions/monitors/kafka/running/action-runner.ts',
    find: 'state = next?.state ?? holding;',
    replace: 'state = next?.state ?? state;',
    symptom: /the news by/,
    ...kafkaTriggers,
  },
  {
    name: 'a sender forgets what it sent and could not record',
    file: 'functions/delivery/sending/lease.ts',
    find: 'for (const id of unrecorded) this.unrecorded.add(id);',
    replace: '',
    test: 'test/delivery/courier.test.ts',
    title: 'repeats nothing',
  },
];
