import type { Mutant } from '../mutant.ts';

const releases = 'test/fixtures/releases.test.ts';
const failures = 'test/local/failures.test.ts';

export const mutants: Mutant[] = [
  {
    name: 'numbers in keys change their width',
    file: 'functions/platform/dynamodb/client.ts',
    find: 'padStart(16,',
    replace: 'padStart(15,',
    test: releases,
    title: 'is answered for',
  },
  {
    name: 'schemas are matched by another digest',
    file: 'functions/registry/operations/match.ts',
    find: '[schemaType, equivalence,',
    replace: '[equivalence, schemaType,',
    test: releases,
    title: 'IDs, versions',
    symptom: /40403/,
  },
  {
    name: 'tables of a later format are taken over',
    file: 'functions/configs/format-check.lambda.ts',
    find: ', isNotNewer)',
    replace: ')',
    test: failures,
    title: 'format',
    symptom: /instead of rejecting/,
  },
  {
    name: 'the clock moves before it is saved',
    file: 'local/data/clock.ts',
    find: 'JSON.stringify(state)',
    replace: 'JSON.stringify((this.#state = state))',
    test: failures,
    title: 'leaves the clock',
  },
];
