import type { Mutant } from '../mutant.ts';

const STORE = 'functions/registry/store';
const test = 'test/faults/registry/registry.test.ts';
const breaksHistory = { test, symptom: /not linearizable|changed their meaning/ };

export const mutants: Mutant[] = [
  {
    name: 'an ID is given out again after a permanent delete',
    file: 'functions/registry/operations/add-version.ts',
    find: '?? maxId + 1;',
    replace: '?? Array.from({ length: maxId + 1 }, (_, n) => n + 1).find((n) => !anyHolder(snapshot, context, n));',
    test,
    symptom: /changed their meaning/,
  },
  {
    name: 'a read trusts its cache without checking the log',
    file: `${STORE}/store.ts`,
    find: 'check.tick > arrived',
    replace: 'true',
    ...breaksHistory,
  },
  {
    name: 'a reply is kept after the log has moved',
    file: `${STORE}/store.ts`,
    find: 'kept?.head === head ? kept : undefined',
    replace: 'kept && { ...kept, head }',
    ...breaksHistory,
  },
  {
    name: 'every read may be a second old, as one by ID may',
    file: `${STORE}/store.ts`,
    find: 'age < maxAgeMs',
    replace: 'age < 1000',
    ...breaksHistory,
  },
  {
    name: 'a log entry overwrites its rival',
    file: `${STORE}/append.ts`,
    find: ', ITEM_IS_NEW)',
    replace: ')',
    ...breaksHistory,
  },
  {
    name: 'a writer does not know its own entry after a lost reply',
    file: `${STORE}/append.ts`,
    find: '?.nonce === nonce',
    replace: '?.nonce === null',
    ...breaksHistory,
  },
  {
    name: "a writer takes its rival's entry for its own",
    file: `${STORE}/append.ts`,
    find: '?.nonce === nonce',
    replace: '?.nonce !== null',
    ...breaksHistory,
  },
  {
    name: 'a write is acknowledged though DynamoDB failed',
    file: `${STORE}/append.ts`,
    find: 'if (attempt === ATTEMPTS) throw error;',
    replace: 'return true;',
    ...breaksHistory,
  },
  {
    name: 'a soft delete reaches the log and the caches, but not the rows',
    file: `${STORE}/append.ts`,
    find: '#deleted = ${true}',
    replace: '#deleted = ${false}',
    ...breaksHistory,
  },
  {
    name: 'a cold instance overlooks a large delete that is unfinished',
    file: `${STORE}/replica.ts`,
    find: 'unfinished.map(deferredPartOf)',
    replace: '[]',
    ...breaksHistory,
  },
];
