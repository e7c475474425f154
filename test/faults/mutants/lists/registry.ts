import type { Mutant } from '../mutant.ts';

const test = 'test/registry/model.test.ts';

export const mutants: Mutant[] = [
  {
    name: 'a new schema takes the last ID again',
    file: 'functions/registry/operations/add-version.ts',
    find: '?? maxId + 1;',
    replace: '?? Math.max(maxId, 1);',
    test,
  },
];
