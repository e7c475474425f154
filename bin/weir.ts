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
  [
    'migrate',
    {
      summary: 'Copy a registry, with its IDs, into another',
      load: async () => (await import('../cli/transfer/commands/migrate.ts')).runMigrate,
    },
  ],
  [
    'backup',
    {
      summary: 'Save the registry in a file',
      load: async () => (await import('../cli/transfer/commands/backup.ts')).runBackup,
    },
  ],
  [
    'restore',
    {
      summary: 'Load a backup into an empty Weir',
      load: async () => (await import('../cli/transfer/commands/restore.ts')).runRestore,
    },
  ],
  [
    'exporter',
    {
      summary: 'Create and control schema exporters',
      load: async () => (await import('../cli/exporter/command.ts')).runExporter,
    },
  ],
  [
    'configs',
    {
      summary: 'Read and change the configuration of brokers and topics',
      load: async () => (await import('../cli/configs/command.ts')).runConfigs,
    },
  ],
  [
    'smoke',
    {
      summary: 'Check that a deployment works, and clean up',
      load: async () => (await import('../cli/smoke/command.ts')).runSmoke,
    },
  ],
]);

process.exitCode = await main(commands, process.argv.slice(2));
