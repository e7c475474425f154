import type { Mutant } from '../mutant.ts';

const OPERATIONS = 'functions/registry/operations';
const breaksHistory = {
  test: 'test/faults/registry/registry.test.ts',
  symptom: /not linearizable|changed their meaning/,
};

export const mutants: Mutant[] = [
  {
    name: 'an ID is given out again after a permanent delete',
    file: `${OPERATIONS}/add-version.ts`,
    find: '?? maxId + 1;',
    replace: '?? [maxId - 2, maxId - 1, maxId, maxId + 1].find((n) => n > 0 && !anyHolder(snapshot, context, n));',
    ...breaksHistory,
    symptom: /changed their meaning/,
  },
];
