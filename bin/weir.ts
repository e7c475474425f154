#!/usr/bin/env node
import { type Commands, main } from '../cli/main.ts';

const commands: Commands = new Map([
  ['local', { summary: 'Run Weir on this machine', load: async () => (await import('../local/command.ts')).runLocal }],
  [
    'schema',
    {
      summary: 'Check, register and compare schema files',
      load: async () => (await import('../cli/schema/command.ts')).runSchema,
    },
  ],
  [
    'verify',
    {
      summary: 'Compare two registries, or audit one Weir',
      load: async () => (await import('../cli/transfer/commands/verify.ts')).runVerify,
    },
  ],
]);

process.exitCode = await main(commands, process.argv.slice(2));
